/** ALSA, Core Audio, WASAPI and ASIO, through PortAudio's blocking calls. */
import { quoted, UserError } from "../../../files/errors.js";
import { suggestion } from "../../../files/suggest.js";
import { koffi, type Library, type Pointer } from "../../native.js";
import {
  type Cycle,
  DEFAULT_BLOCK_FRAMES,
  DEFAULT_PRIORITY,
  type Device,
  type DeviceRequest,
  type Driver,
  warnOfShortage,
} from "../driver.js";
import { check, devicesOf, initialize, openStream, type PaDevice, portAudioLibrary, terminate } from "./library.js";

interface Handle {
  readonly stream: Pointer;
  readonly blockFrames: number;
}

const INPUT_OVERFLOWED = -9981;
const OUTPUT_UNDERFLOWED = -9980;
/** Silence written ahead, so that the output has something to play while the first input block arrives. */
const PRIMING_BLOCKS = 2;

/** A name may be any part of the listed one. Some systems list the two directions of one card apart. */
function choose(library: Library, wanted: string | undefined): { input?: PaDevice; output?: PaDevice } {
  const devices = devicesOf(library);
  if (devices.length === 0) throw new UserError("PortAudio finds no sound device. Plug one in, or use --driver none.");
  if (wanted === undefined) {
    const standard = (side: string): PaDevice | undefined =>
      devices[library.func(`int Pa_GetDefault${side}Device()`)()];
    return {
      input: standard("Input") ?? devices.find(({ inputs }) => inputs > 0),
      output: standard("Output") ?? devices.find(({ outputs }) => outputs > 0),
    };
  }
  const part = wanted.toLowerCase();
  const exact = devices.filter(({ name }) => `: ${name}`.toLowerCase().endsWith(`: ${part}`));
  const matches = exact.length > 0 ? exact : devices.filter(({ name }) => name.toLowerCase().includes(part));
  if (matches.length === 0) {
    const hint = suggestion(
      wanted,
      devices.map(({ name }) => name),
    );
    throw new UserError(`PortAudio has no device ${quoted(wanted)}.${hint} "lockstep devices" lists them.`);
  }
  return { input: matches.find(({ inputs }) => inputs > 0), output: matches.find(({ outputs }) => outputs > 0) };
}

function openDevice(library: Library, request: DeviceRequest): Device<Handle> {
  const { input, output } = choose(library, request.device);
  if (!output) throw new UserError('the PortAudio device has no outputs. "lockstep devices" lists the others.');
  const { rateHz } = output;
  const { blockFrames = DEFAULT_BLOCK_FRAMES } = request;
  const inputs = request.inputs > 0 && input ? (input.fixedChannels ?? Math.min(request.inputs, input.inputs)) : 0;
  // A stream needs a channel to keep time by, even for a show with no output.
  const outputs = output.fixedChannels ?? Math.min(Math.max(request.outputs, 1), output.outputs);
  const title =
    quoted(output.name) + (inputs > 0 && input && input !== output ? ` with input from ${quoted(input.name)}` : "");
  const latency = (seconds = 0): number => Math.max(seconds, (PRIMING_BLOCKS * blockFrames) / rateHz);
  const sides = [
    { device: input?.index ?? 0, channels: inputs, latencySeconds: latency(input?.inputLatencySeconds) },
    { device: output.index, channels: outputs, latencySeconds: latency(output.outputLatencySeconds) },
  ];
  const stream = openStream(library, sides, rateHz, blockFrames, title);
  warnOfShortage(request, { name: title, inputs, outputs });
  return {
    title,
    rateHz,
    priority: DEFAULT_PRIORITY,
    inputs,
    outputs,
    maxBlockFrames: blockFrames,
    interleaved: true,
    handle: { stream, blockFrames },
    close: () => terminate(library),
  };
}

function pump({ stream, blockFrames }: Handle, cycle: Cycle): void {
  const library = portAudioLibrary();
  const read = library.func("int Pa_ReadStream(void*, void*, unsigned long)");
  const write = library.func("int Pa_WriteStream(void*, void*, unsigned long)");
  const [input, output] = [cycle.inputs, cycle.outputs].map(({ address }) =>
    koffi().address(new Uint8Array(cycle.memory, address, 1)),
  );
  const hasInput = cycle.inputs.channels > 0;
  const account = (status: number): void => {
    if (status === INPUT_OVERFLOWED || status === OUTPUT_UNDERFLOWED) cycle.countDropout();
    else check(status, "keep the device running");
    // An underflow is told only once the next block has gone out, and a fade then would be a second click.
    if (status === INPUT_OVERFLOWED) cycle.fadeBackIn();
  };

  cycle.ready();
  check(library.func("int Pa_StartStream(void*)")(stream), "start the device");
  for (let block = 0; block < PRIMING_BLOCKS; block++) write(stream, output, blockFrames);
  while (cycle.isRunning()) {
    if (hasInput) account(read(stream, input, blockFrames));
    cycle.begin();
    cycle.mix(blockFrames);
    cycle.end(blockFrames);
    account(write(stream, output, blockFrames));
  }
  library.func("int Pa_StopStream(void*)")(stream);
}

export const portaudio: Driver<Handle> = {
  list() {
    const library = initialize();
    const devices = devicesOf(library);
    terminate(library);
    return devices.map(({ name, inputs, outputs }) => ({ name, inputs, outputs }));
  },

  open(request) {
    const library = initialize();
    try {
      return openDevice(library, request);
    } catch (error) {
      terminate(library);
      throw error;
    }
  },

  pump,
};
