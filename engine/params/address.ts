import { quoted, UserError } from "../util/errors.js";
import { slug } from "../util/slug.js";
import { suggestion } from "../util/suggest.js";

/** Turns the name of a plug-in's control into its slug, so that users can type the name that the plug-in shows. */
export const normaliseAddress = (written: string): string => written.replace(/(?<=\/controls\/).+$/, slug);

/** The error says which part of the address is wrong, and what was probably meant there. */
export function unknownAddressError(address: string, known: Iterable<string>): UserError {
  let candidates = [...known];
  let prefix = "/";
  for (const part of address.replace(/^\//, "").split("/")) {
    const matching = candidates.filter((candidate) => candidate.startsWith(`${prefix}${part}/`));
    if (matching.length === 0) {
      const names = new Set(candidates.map((candidate) => candidate.slice(prefix.length).split("/", 1).join()));
      const hint = names.has(part) ? "" : `: ${prefix} has no ${quoted(part)}.${suggestion(part, [...names])}`;
      return new UserError(`there is no address ${quoted(address)}${hint || "."}`);
    }
    candidates = matching;
    prefix += `${part}/`;
  }
  return new UserError(`${quoted(address)} is not a whole address. It could be ${candidates[0]}.`);
}
