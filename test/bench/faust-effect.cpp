// Prints the median time, in microseconds, that a stereo Faust effect takes for 64 frames of noise.
#include <faust/dsp/dsp.h>
#include <faust/gui/UI.h>
#include <faust/gui/meta.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <random>
#include <vector>

#include "effect.h"

int main() {
  constexpr int FRAMES = 64;
  static Effect effect;
  effect.init(48000);
  static float audio[4][FRAMES];
  std::minstd_rand seeded(1);
  std::uniform_real_distribution<float> noise(-0.5f, 0.5f);
  for (auto& channel : audio) std::generate_n(channel, FRAMES, [&] { return noise(seeded); });
  float* inputs[] = {audio[0], audio[1]};
  float* outputs[] = {audio[2], audio[3]};

  std::vector<double> timesUs(20000);
  for (double& us : timesUs) {
    const auto start = std::chrono::steady_clock::now();
    effect.compute(FRAMES, inputs, outputs);
    // Keeps the compiler from dropping work whose result nothing reads.
    asm volatile("" : : "r"(outputs[0]), "r"(outputs[1]) : "memory");
    us = std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count();
  }
  std::sort(timesUs.begin(), timesUs.end());
  std::printf("%f\n", timesUs[timesUs.size() / 2]);
}
