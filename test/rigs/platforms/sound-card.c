// A JACK client that looks like a stereo sound card, under the name that it is given. Each way takes 1,000 frames.
#include <jack/jack.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char *NAMES[] = {"capture_1", "capture_2", "playback_1", "playback_2"};
static jack_port_t *ports[4];
static volatile float firstPeak;

static int process(jack_nframes_t frames, void *unused) {
  for (int port = 0; port < 2; port++) memset(jack_port_get_buffer(ports[port], frames), 0, frames * sizeof(float));
  float *played = jack_port_get_buffer(ports[2], frames), peak = 0;
  for (jack_nframes_t frame = 0; frame < frames; frame++) peak = played[frame] > peak ? played[frame] : peak;
  if (firstPeak == 0) firstPeak = peak;
  return 0;
}

static void declare(jack_latency_callback_mode_t mode, void *unused) {
  jack_latency_range_t range = {1000, 1000};
  for (int port = 0; port < 2; port++) jack_port_set_latency_range(ports[port + 2 * mode], mode, &range);
}

int main(int count, char **arguments) {
  jack_client_t *client = jack_client_open(arguments[1], JackNoStartServer, NULL);
  if (!client) return 1;
  for (int port = 0; port < 4; port++) {
    int flags = JackPortIsPhysical | JackPortIsTerminal | (port < 2 ? JackPortIsOutput : JackPortIsInput);
    ports[port] = jack_port_register(client, NAMES[port], JACK_DEFAULT_AUDIO_TYPE, flags, 0);
  }
  jack_set_process_callback(client, process, NULL);
  jack_set_latency_callback(client, declare, NULL);
  if (jack_activate(client)) return 1;
  declare(JackCaptureLatency, NULL);
  declare(JackPlaybackLatency, NULL);
  while (firstPeak == 0) usleep(20000);
  printf("first peak %f\n", firstPeak);
  pause();
}
