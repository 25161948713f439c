/** Windows' own audio, which needs nothing installed. */
import { UserError } from "../../util/errors.js";
import { choicesAmong, chooseDevices, namesOf, titleOf } from "../common/choose-devices.js";
import {
  DEFAULT_BLOCK_FRAMES,
  DEFAULT_PRIORITY,
  type Device,
  type DeviceRequest,
  type Driver,
  warnOfShortage,
} from "../common/driver.js";
import { listEndpoints } from "./endpoints.js";
import { OUTPUT_PERIODS, pumpWasapi, type WasapiHandle } from "./pump.js";
import { closeStream, type Mode, openStream } from "./stream.js";

async function openDevice(mode: Mode, request: DeviceRequest): Promise<Device<WasapiHandle>> {
  const endpoints = await listEndpoints();
  const { inputs, outputs } = chooseDevices("Windows", endpoints, request, (side) =>
    endpoints.find((endpoint) => endpoint.isDefault && endpoint[side] > 0),
  );
  if (!outputs)
    throw new UserError(`Windows has no such output. ${choicesAmong(endpoints.filter((each) => each.outputs > 0))}`);
  const chosen = { inputs: request.inputs > 0 ? inputs : undefined, outputs };
  const { rateHz = outputs.layout.rateHz, blockFrames = DEFAULT_BLOCK_FRAMES, warn } = request;
  const output = await openStream(mode, outputs, rateHz, blockFrames);
  const input = await (chosen.inputs && openStream(mode, chosen.inputs, rateHz, output.periodFrames))?.catch(
    (error) => {
      closeStream(output);
      throw error;
    },
  );
  const title = titleOf(outputs, chosen.inputs);
  const counts = { inputs: input?.channels ?? 0, outputs: output.channels };
  warnOfShortage(request, { name: title, ...counts });
  if (mode === "shared" && request.blockFrames !== undefined && blockFrames !== output.periodFrames)
    warn(`Windows sets the block, at ${output.periodFrames} frames. --driver wasapi-exclusive lets you choose it.`);
  for (const { name, layout } of mode === "shared" ? Object.values(chosen).filter((each) => !!each) : []) {
    if (layout.rateHz !== rateHz)
      warn(`"${name}" runs at ${layout.rateHz} Hz, so Windows converts it. Set it to ${rateHz} Hz in Sound settings.`);
  }
  const queueFrames = new Int32Array(new SharedArrayBuffer(4));
  const fixedFrames = OUTPUT_PERIODS * output.periodFrames + output.latencyFrames + (input?.latencyFrames ?? 0);
  return {
    title,
    rateHz,
    blockFrames: output.periodFrames,
    names: namesOf(chosen),
    priority: DEFAULT_PRIORITY,
    ...counts,
    maxBlockFrames: output.periodFrames,
    interleaved: true,
    handle: { mode, rateHz, input, output, queueFrames },
    latencyFrames: () => fixedFrames + Atomics.load(queueFrames, 0),
    close() {
      for (const stream of input ? [input, output] : [output]) closeStream(stream);
    },
  };
}

export const wasapi = (mode: Mode): Driver<WasapiHandle> => ({
  list: async () => (await listEndpoints()).map(({ name, inputs, outputs }) => ({ name, inputs, outputs })),
  open: (request) => openDevice(mode, request),
  pump: pumpWasapi,
});
