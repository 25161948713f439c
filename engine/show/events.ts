/** An events file: lines of `SECONDS ADDRESS VALUE` for an offline render. */
import { at, UserError } from "../files/errors.js";
import { spelling } from "../files/suggest.js";
import { readText } from "../files/text.js";
import { coerce, type Value } from "./parameter.js";
import type { ParameterTree } from "./tree.js";
import { parseQuantity } from "./units.js";

export interface TimedEvent {
  readonly seconds: number;
  readonly address: string;
  readonly value: Value;
  /** File and line, for a change that is refused only when its time comes. */
  readonly place: string;
}

function parseLine(line: string, place: string, tree: ParameterTree): TimedEvent {
  const [, time = "", written = "", text = ""] = /^([^/]*)(\/\S*)(.*)$/.exec(line) ?? [];
  if (time.trim() === "") throw new UserError("expected SECONDS ADDRESS VALUE, such as: 1.5 /tracks/vox/fader -6");
  const seconds = parseQuantity(time, "s");
  if (!(seconds >= 0 && seconds < Infinity)) throw new UserError("the time must be 0 seconds or later.");
  const known = tree.parameters.has(written) ? written : spelling(written, [...tree.parameters.keys()]);
  const { address, spec } = tree.find(known ?? written);
  if (text.trim() === "") throw new UserError(`${address} needs a value.`);
  return { seconds, address, value: coerce(spec, text.trim().replace(/^"(.*)"$/, "$1")), place };
}

/** In order of time; events at one time keep the file's order. */
export function readEvents(path: string, tree: ParameterTree): TimedEvent[] {
  return readText(path)
    .split("\n")
    .flatMap((written, index) => {
      const line = written.replace(/#.*/, "").trim();
      const place = `${path}:${index + 1}`;
      return line === "" ? [] : [at(place, () => parseLine(line, place, tree))];
    })
    .sort((a, b) => a.seconds - b.seconds);
}
