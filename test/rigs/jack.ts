/** A JACK server with no sound card, under a name of its own. */
import { statSync } from "node:fs";
import { afterEach } from "vitest";
import { readWav, scratch } from "./files.js";
import * as here from "./processes.js";

const { until } = here;

/** jack_simple_client plays a sine of this frequency and level. */
export const TEST_TONE = { port: "tone:output1", hz: 240, levelDb: 20 * Math.log10(0.2) };

const servers = [];
// Before its clients, because a synchronous server waits a long time for one that has been killed.
afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));

/** `host` is one from `hosts.ts`. With `manager`, an address, it follows that netJACK2 server and not its own clock. */
export async function startJack({ name = "test", host: { launch, run } = here, manager, ...options } = {}) {
  // JACK has room for eight server names on a machine, and frees one that crashed only when it is used again.
  const env = {
    JACK_DEFAULT_SERVER: `lockstep-${name}-${process.getuid()}`,
    JACK_NO_START_SERVER: "1",
    JACK_NO_AUDIO_RESERVATION: "1",
  };
  const path = scratch();
  const command = (program, ...args) => run(program, args, env);
  const jack = {
    env,
    command,
    async boot(changes = {}) {
      const { period = 256, rateHz = 48_000, synchronous = true, channels = 2 } = { ...options, ...changes };
      // In synchronous mode a late client delays the cycle and loses no samples, so a busy machine spoils no recording.
      const mode = synchronous ? "--sync --timeout 2000 " : "";
      const driver = manager ? `net -a ${manager} -n ${name} -l 2 -s` : `dummy -r ${rateHz} -p ${period}`;
      const flags = `${mode}--name ${env.JACK_DEFAULT_SERVER} -d ${driver} -C ${channels} -P ${channels}`;
      jack.server = launch("jackd", flags.split(" "), env);
      servers.push(jack.server);
      await until(async () => (await command("jack_lsp")).stdout.includes("system:playback_1"));
    },
    connect: (from, to) => until(async () => (await command("jack_connect", from, to)).code === 0),
    connectionsOf: async (port) => (await command("jack_lsp", "-c", port)).stdout.split(/\s+/).slice(1, -1),
    playTone: () => launch("jack_simple_client", ["tone"], env),
    async playToneInto(port) {
      jack.tone ??= jack.playTone();
      await jack.connect(TEST_TONE.port, port);
    },
    /** Starts recording, and gives a function that waits for the samples. jack_rec counts whole seconds. */
    async startRecording(port, seconds = 1) {
      const file = path(`${performance.now()}.wav`);
      const recorder = launch("jack_rec", ["-f", file, "-d", seconds, "-b", 32, "-B", 1 << 20, port], env);
      await until(() => statSync(file).size > 10_000);
      return async () => {
        await recorder.ended;
        return readWav(file)[0];
      };
    },
    record: async (port, seconds) => (await jack.startRecording(port, seconds))(),
  };
  await jack.boot();
  return jack;
}
