/** An events file: lines of `SECONDS ADDRESS [VALUE]` for an offline render. */

import { plainAddress } from "../params/address.js";
import type { Value } from "../params/parameter.js";
import { parseQuantity } from "../params/units.js";
import { coerce } from "../params/value.js";
import type { ParameterTree } from "../session/tree/tree.js";
import { INSERT_ACTIONS } from "../show/schema/declarations.js";
import { readText } from "../system/read-text.js";
import { at, UserError } from "../util/errors.js";
import { spelling } from "../util/suggest.js";

export interface TimedEvent {
  readonly seconds: number;
  readonly address: string;
  readonly value: Value;
  /** File and line, for a change that is refused only when its time comes. */
  readonly place: string;
}

/** The address, as the tree spells it if it has it, and the value. The name of a plug-in's control may hold spaces. */
function splitValue(rest: string, { parameters }: ParameterTree): [address: string, value: string] {
  const known = (written: string): string | undefined =>
    parameters.has(written) ? written : spelling(plainAddress(written), [...parameters.keys()]);
  const words = rest.split(/\s+/);
  for (let count = 1; count <= (rest.includes("/controls/") ? words.length : 1); count++) {
    const address = known(words.slice(0, count).join(" "));
    if (address !== undefined) return [address, words.slice(count).join(" ")];
  }
  return [words[0] ?? "", words.slice(1).join(" ")];
}

/** What may bring addresses anywhere in the show. */
const RESHAPING = /^\/(show|scene|undo)\b/;

/** `recalled` gathers where a preset, scene or edit may bring addresses. Those are checked only when their time comes. */
function parseLine(line: string, place: string, tree: ParameterTree, recalled: string[]): TimedEvent {
  const [, time = "", rest = ""] = /^([^/]*)(\/.*)$/.exec(line) ?? [];
  if (time.trim() === "") throw new UserError("expected SECONDS ADDRESS VALUE, such as: 1.5 /tracks/vox/fader -6");
  const seconds = parseQuantity(time, "s");
  if (!(seconds >= 0 && seconds < Infinity)) throw new UserError("the time must be 0 seconds or later.");
  const [written, text] = splitValue(rest, tree);
  const value = text.replace(/^"(.*)"$/, "$1");
  if (!tree.parameters.has(written) && recalled.some((insert) => written.startsWith(insert))) {
    return { seconds, address: written, value, place };
  }
  const { address, spec } = tree.find(written);
  if (spec === INSERT_ACTIONS.preset) recalled.push(address.replace(/preset$/, ""));
  if (RESHAPING.test(address)) recalled.push("/");
  if (text === "" && spec.kind !== "action") throw new UserError(`${address} needs a value.`);
  return { seconds, address, value: coerce(spec, value), place };
}

/** In order of time; events at one time keep the file's order. */
export function readEvents(path: string, tree: ParameterTree): TimedEvent[] {
  const recalled: string[] = [];
  return readText(path)
    .split("\n")
    .flatMap((written, index) => {
      const line = written.replace(/#.*/, "").trim();
      const place = `${path}:${index + 1}`;
      return line === "" ? [] : [at(place, () => parseLine(line, place, tree, recalled))];
    })
    .sort((a, b) => a.seconds - b.seconds);
}
