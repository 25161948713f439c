/** JACK, and PipeWire through its JACK library. */
import { promisify } from "node:util";
import { quoted, UserError } from "../../files/errors.js";
import { suggestion } from "../../files/suggest.js";
import { koffi, type Library, type Pointer, silence } from "../native.js";
import { VITAL } from "../vitals.js";
import { DEFAULT_PRIORITY, type DeviceRequest, type Driver, warnOfShortage } from "./driver.js";
import { jackLibrary } from "./jack-library.js";
import { type JackHandle, pumpJack } from "./jack-pump.js";

const CLIENT_NAME = "lockstep";
const AUDIO_PORT = "32 bit float mono audio";
const NO_START_SERVER = 1;
const PORT = { input: 1, output: 2, physical: 4 } as const;
/** The server may change its block at any time, up to this. */
const MAX_BLOCK_FRAMES = 8192;

class Client {
  readonly jack: Library = jackLibrary();
  readonly pointer: Pointer;

  constructor(name: string) {
    for (const setter of ["jack_set_error_function", "jack_set_info_function"]) silence(jackLibrary, setter);
    this.pointer = this.jack.func("void* jack_client_open(const char*, int, void*, ...)")(name, NO_START_SERVER, null);
    if (!this.pointer) {
      const server = process.env.JACK_DEFAULT_SERVER;
      throw new UserError(
        `no JACK server${server ? ` named ${quoted(server)}` : ""} is running. Start one, for example with ` +
          '"jackd -d alsa"; under PipeWire, put "pw-jack" before the command.',
      );
    }
  }

  /** Calls a function whose first argument is the client. */
  call<T>(declaration: string, ...args: unknown[]): T {
    return this.jack.func(declaration)(this.pointer, ...args);
  }

  /**
   * For a request once `listen` has been called. The server may notify us before it answers, and a notification waits
   * for this thread, so this thread must not wait for the answer.
   */
  request(declaration: string, ...args: unknown[]): Promise<number> {
    return promisify(this.jack.func(declaration).async)(this.pointer, ...args);
  }

  listen(declaration: string, listener: () => number): void {
    const { register, pointer, proto } = koffi();
    this.call(declaration, register(listener, pointer(proto("int", ["void*"]))), null);
  }

  portNames(flags: number): string[] {
    const list = this.call<Pointer | null>(
      "void* jack_get_ports(void*, const char*, const char*, unsigned long)",
      null,
      AUDIO_PORT,
      flags,
    );
    const names: string[] = [];
    if (!list) return names;
    const { decode, sizeof } = koffi();
    const nameAt = (index: number): string | null => decode(list, index * sizeof("void*"), "const char*");
    for (let name = nameAt(0); name; name = nameAt(names.length)) names.push(name);
    this.jack.func("void jack_free(void*)")(list);
    return names;
  }

  /** The ports of one client, or else the hardware's. Sources are what our inputs can be wired to. */
  portsOf(owner: string | undefined): { sources: string[]; sinks: string[] } {
    const find = (flag: number): string[] =>
      owner === undefined
        ? this.portNames(flag | PORT.physical)
        : this.portNames(flag).filter((name) => name.startsWith(`${owner}:`));
    return { sources: find(PORT.output), sinks: find(PORT.input) };
  }

  get otherClients(): string[] {
    return [...new Set(this.portNames(0).map((name) => name.slice(0, name.indexOf(":"))))];
  }

  close(): void {
    this.call("int jack_client_close(void*)");
  }
}

function registerPorts(client: Client, prefix: string, count: number, flag: number): Pointer[] {
  return Array.from({ length: count }, (_, index) => {
    const declaration = "void* jack_port_register(void*, const char*, const char*, unsigned long, unsigned long)";
    const port = client.call<Pointer | null>(declaration, `${prefix}_${index + 1}`, AUDIO_PORT, flag, 0);
    if (!port) throw new UserError(`JACK has no room for port ${prefix}_${index + 1}. Raise its --port-max.`);
    return port;
  });
}

async function wire(client: Client, name: string, request: DeviceRequest): Promise<void> {
  const { sources, sinks } = client.portsOf(request.device);
  warnOfShortage(request, {
    name: request.device ?? "the JACK hardware",
    inputs: sources.length,
    outputs: sinks.length,
  });
  const pairs = [
    ...sources.slice(0, request.inputs).map((source, index) => [source, `${name}:in_${index + 1}`]),
    ...sinks.slice(0, request.outputs).map((sink, index) => [`${name}:out_${index + 1}`, sink]),
  ];
  for (const [from, to] of pairs) {
    const status = await client.request("int jack_connect(void*, const char*, const char*)", from, to);
    if (status !== 0) request.warn(`JACK did not connect ${from} to ${to}. Use jack_connect or a patch bay.`);
  }
}

function prepare(client: Client, request: DeviceRequest): JackHandle {
  const { device, blockFrames, vitals } = request;
  if (device !== undefined && !client.otherClients.includes(device)) {
    throw new UserError(`JACK has no client ${quoted(device)}.${suggestion(device, client.otherClients)}`);
  }
  const serverFrames = client.call<number>("uint32_t jack_get_buffer_size(void*)");
  if (blockFrames !== undefined && blockFrames !== serverFrames) {
    request.warn(
      `the JACK server sets the block, at ${serverFrames} frames. "jack_bufsize ${blockFrames}" changes it.`,
    );
  }
  const inputs = registerPorts(client, "in", request.inputs, PORT.input);
  const outputs = registerPorts(client, "out", request.outputs, PORT.output);
  client.listen("int jack_set_xrun_callback(void*, void*, void*)", () => {
    Atomics.add(vitals, VITAL.dropouts, 1);
    return 0;
  });
  client.listen("void jack_on_shutdown(void*, void*, void*)", () => {
    request.onLost("the JACK server has gone. Start it again.");
    return 0;
  });
  return { client: client.pointer, inputs, outputs };
}

export const jack: Driver<JackHandle> = {
  list() {
    const client = new Client(`${CLIENT_NAME}-devices`);
    const devices = client.otherClients.map((name) => {
      const { sources, sinks } = client.portsOf(name);
      return { name, inputs: sources.length, outputs: sinks.length };
    });
    client.close();
    return devices;
  },

  open(request) {
    const client = new Client(CLIENT_NAME);
    try {
      const name = client.call<string>("const char* jack_get_client_name(void*)");
      const priority = client.call<number>("int jack_client_real_time_priority(void*)");
      return {
        title: `JACK client "${name}"`,
        rateHz: client.call<number>("uint32_t jack_get_sample_rate(void*)"),
        priority: priority > 0 ? priority : DEFAULT_PRIORITY,
        inputs: request.inputs,
        outputs: request.outputs,
        maxBlockFrames: MAX_BLOCK_FRAMES,
        interleaved: false,
        handle: prepare(client, request),
        connect: request.connect ? () => wire(client, name, request) : undefined,
        // Closing would free the client under the pump, which may still be waiting on it.
        close: () => client.request("int jack_deactivate(void*)"),
      };
    } catch (error) {
      client.close();
      throw error;
    }
  },

  pump: pumpJack,
};
