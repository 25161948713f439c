// The reference rig around Faust's strip: arithmetic only, with no meters or smoothing. Prints the median block in µs.
// FRAMES is defined when it is built, and its argument is the rate.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include <faust/dsp/dsp.h>
#include <faust/gui/UI.h>
#include <faust/gui/meta.h>

#include "strip.h"

constexpr int kChannels = 64, kBuses = 18, kFrames = FRAMES, kBlocks = 192000 / FRAMES;

Strip strips[kChannels];
alignas(64) float inputs[kChannels][kFrames], processed[kChannels][kFrames], outputs[kBuses][kFrames];
float gains[kBuses][kChannels];

__attribute__((noinline)) void mixBlock() {
  for (int channel = 0; channel < kChannels; channel++) {
    float *input = inputs[channel], *output = processed[channel];
    strips[channel].compute(kFrames, &input, &output);
  }
  for (int bus = 0; bus < kBuses; bus++) {
    float sum[kFrames] = {};
    for (int channel = 0; channel < kChannels; channel++) {
      for (int frame = 0; frame < kFrames; frame++) sum[frame] += gains[bus][channel] * processed[channel][frame];
    }
    std::copy(sum, sum + kFrames, outputs[bus]);
  }
}

int main(int, char** arguments) {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> noise(-0.5f, 0.5f);
  for (auto& strip : strips) strip.init(std::atoi(arguments[1]));
  for (auto& input : inputs) for (float& sample : input) sample = noise(random);
  for (auto& bus : gains) for (float& gain : bus) gain = noise(random);

  std::vector<double> timesUs(kBlocks);
  for (double& us : timesUs) {
    const auto start = std::chrono::steady_clock::now();
    mixBlock();
    us = std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count();
  }
  std::sort(timesUs.begin(), timesUs.end());
  std::printf("%.2f\n", timesUs[kBlocks / 2]);
}
