/** What the library asks of the engine's own code, with plain data both ways. */
import { cautionsOf, currentValue, loadShow, render, Session, sceneCautions } from "../../engine/index.js";
import { at, DEFAULT_RATE_HZ, isAdjustable, LIMITS, UserError } from "../../engine/remote.js";
import { numberIn } from "../cli/common/options.js";
import { MAX_TAIL_SECONDS, OFFLINE_BLOCK_FRAMES } from "./render-defaults.js";
import type { LoadOptions, Rendered, RenderOptions, Show } from "./types.js";

/** A caller in JavaScript has no compiler to tell it. */
function pathIn(name: string, path: unknown): string {
  if (typeof path !== "string" || path === "") throw new UserError(`${name}: give a path, as text.`);
  return path;
}

const checked = (name: string, value: number, parse: (text: string) => number): number =>
  at(name, () => parse(String(value)));

function describeShow({ path, rateHz = DEFAULT_RATE_HZ }: LoadOptions & { readonly path: string }): Show {
  const rate = checked("rateHz", rateHz, numberIn(LIMITS.minRateHz, LIMITS.maxRateHz, "Hz"));
  const show = loadShow(pathIn("show", path), rate);
  const tree = new Session(show, rate);
  const settings = [...tree.parameters.values()].filter(({ spec, isPassing }) => isAdjustable(spec) && !isPassing);
  return {
    name: show.name ?? "",
    tracks: [...show.tracks].map(([id, { name = id, input, output }]) => ({
      id,
      name,
      inputs: input,
      outputs: output,
    })),
    scenes: show.scenes.map(({ name }) => name),
    values: Object.fromEntries(settings.map((parameter) => [parameter.address, currentValue(parameter)])),
    warnings: [...cautionsOf(show, rate), ...sceneCautions(tree)].map((caution) => `${path}: ${caution}`),
  };
}

function renderShow(options: RenderOptions): Rendered {
  const { events, blockFrames = OFFLINE_BLOCK_FRAMES, tailSeconds = 0 } = options;
  const warnings: string[] = [];
  render({
    show: pathIn("show", options.show),
    input: pathIn("input", options.input),
    output: pathIn("output", options.output),
    events: events === undefined ? undefined : pathIn("events", events),
    blockFrames: checked("blockFrames", blockFrames, numberIn(LIMITS.minBlockFrames, LIMITS.maxBlockFrames)),
    tailSeconds: checked("tailSeconds", tailSeconds, numberIn(0, MAX_TAIL_SECONDS, "s", false)),
    note() {},
    warn: (message) => warnings.push(message),
  });
  return { warnings };
}

export const JOBS = { loadShow: describeShow, render: renderShow };
