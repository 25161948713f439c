/** Changes to the shape of the show. JSON is YAML too, so a user's text stays text. */
import { slug, UserError } from "../../../../engine/portable.js";
import { request } from "./desk.js";

type Command = "add" | "change" | "remove" | "move";

export const edit = (command: Command, address: string, value?: unknown): Promise<void> =>
  request(`/show/${command}`, value === undefined ? address : `${address} ${JSON.stringify(value)}`);

/** Without a text, the key goes back to its default. */
export const editText = (address: string, text: string): Promise<void> =>
  text.trim() === "" ? edit("remove", address) : edit("change", address, text.trim());

/** "3", "3, 4" or "3-4". The engine checks the numbers. */
export const channelsIn = (text: string): string[] => text.split(/[\s,;+&/]+|(?<=\d)[-–]/).filter(Boolean);

/** An id that follows the name, as far as an id can. */
export function freshId(name: string, fallback: string, taken: readonly { readonly id: string }[]): string {
  const stem =
    slug(
      name
        .normalize("NFD")
        .replace(/\p{M}/gu, "")
        .replace(/[^\w-]/g, " "),
    ).slice(0, 32) || fallback;
  const isTaken = (id: string): boolean => taken.some((other) => other.id.toLowerCase() === id);
  let id = stem;
  for (let count = 2; isTaken(id); count++) id = `${stem}-${count}`;
  return id;
}

export function needed(text: string, what: string): string {
  if (text.trim() === "") throw new UserError(`it needs ${what}.`);
  return text.trim();
}
