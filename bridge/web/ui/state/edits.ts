/** Changes to the shape of the show. JSON is YAML too, so a user's text stays text. */
import { type Command, slug, UserError } from "../../../../engine/portable.js";
import { layout, request } from "./engine.js";
import { isArmed } from "./learning.js";

export async function edit(command: Command, address: string, value?: unknown): Promise<void> {
  if (isArmed.value) throw new UserError("that cannot be learned. To edit the show, press Done first.");
  await request(`/show/${command}`, value === undefined ? address : `${address} ${JSON.stringify(value)}`);
}

/** Without a text, the key goes back to its default. */
export const editText = (address: string, text: string): Promise<void> =>
  text.trim() === "" ? edit("remove", address) : edit("change", address, text.trim());

/** "3", "3, 4" or "3-4". The engine checks the numbers. */
export function channelsIn(text: string): string[] {
  const [, from, to] = /^\s*(\d+)\s*[-–]\s*(\d+)\s*$/.exec(text) ?? [];
  if (!from || !to) return text.split(/[\s,;+&/]+/).filter(Boolean);
  if (Number(to) !== Number(from) + 1)
    throw new UserError(`a range is two neighbours. For a pair, write ${from}, ${to}.`);
  return [from, to];
}

/** As much of a name as an id can hold. */
export const stemOf = (name: string): string =>
  slug(
    name
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .replace(/[^\w-]/g, " "),
  ).slice(0, 32);

export function freshId(stem: string, taken: readonly { readonly id: string }[]): string {
  let id = stem;
  for (let count = 2; taken.some((other) => other.id.toLowerCase() === id); count++) id = `${stem}-${count}`;
  return id;
}

/**
 * For a track or a group, which must not inherit a removed one's scenes, link or learned controls. Names in other
 * scripts may share what little an id keeps of them.
 */
export function idFor(name: string, noun: string, taken: readonly { readonly id: string }[]): string {
  const isSpelt = stemOf(name) !== "" && !/(?!\p{Script=Latin})\p{L}/u.test(name);
  const stem = isSpelt ? stemOf(name) : `${noun}-${Math.random().toString(36).slice(2, 6)}`;
  return freshId(stem, [...taken, ...(layout.value?.sceneIds ?? []).map((id) => ({ id }))]);
}

export function needed(text: string, what: string): string {
  if (text.trim() === "") throw new UserError(`it needs ${what}.`);
  return text.trim();
}
