// The least that a JACK client can do. Whatever cycles it misses are the machine's.
#include <jack/jack.h>
#include <string.h>
#include <unistd.h>

static jack_port_t *input, *output;

static int pass(jack_nframes_t frames, void *unused) {
  memcpy(jack_port_get_buffer(output, frames), jack_port_get_buffer(input, frames), frames * sizeof(float));
  return 0;
}

int main(void) {
  jack_client_t *client = jack_client_open("idle", JackNoStartServer, NULL);
  if (!client) return 1;
  input = jack_port_register(client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  output = jack_port_register(client, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
  jack_set_process_callback(client, pass, NULL);
  if (jack_activate(client)) return 1;
  jack_connect(client, "system:capture_1", "idle:in");
  jack_connect(client, "idle:out", "system:playback_1");
  pause();
}
