// A JACK client that looks like a stereo sound card, under the name that it is given. Each way takes 1,000 frames.
#include <jack/jack.h>
#include <string.h>
#include <unistd.h>

static const char *NAMES[] = {"capture_1", "capture_2", "playback_1", "playback_2"};
static jack_port_t *ports[4];

static int silence(jack_nframes_t frames, void *unused) {
  for (int port = 0; port < 2; port++) memset(jack_port_get_buffer(ports[port], frames), 0, frames * sizeof(float));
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
  jack_set_process_callback(client, silence, NULL);
  jack_set_latency_callback(client, declare, NULL);
  if (jack_activate(client)) return 1;
  declare(JackCaptureLatency, NULL);
  declare(JackPlaybackLatency, NULL);
  pause();
}
