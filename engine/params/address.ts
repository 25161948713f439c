import { quoted, UserError } from "../util/errors.js";
import { slug } from "../util/slug.js";
import { suggestion } from "../util/suggest.js";

/** Turns the name of a plug-in's control into its slug, so that users can type the name that the plug-in shows. */
export const normaliseAddress = (written: string): string => written.replace(/(?<=\/controls\/).+$/, slug);

/** The addresses under one prefix, as a tree that is built as far as it is used. Keep it until the addresses change. */
export class AddressIndex {
  private readonly addresses: string[];
  private branches?: Map<string, AddressIndex>;

  constructor(
    known: Iterable<string>,
    private readonly prefix = "/",
  ) {
    this.addresses = [...known];
  }

  /** The error says which part of the address is wrong, and what was probably meant there. */
  errorFor(address: string): UserError {
    let index: AddressIndex = this;
    for (const part of address.replace(/^\//, "").split("/")) {
      index.branches ??= index.split();
      const { branches, prefix } = index;
      const branch = branches.get(part);
      if (!branch?.addresses.length) {
        const hint = branch ? "." : `: ${prefix} has no ${quoted(part)}.${suggestion(part, [...branches.keys()])}`;
        return new UserError(`there is no address ${quoted(address)}${hint}`);
      }
      index = branch;
    }
    return new UserError(`${quoted(address)} is not a whole address. It could be ${index.addresses[0]}.`);
  }

  private split(): Map<string, AddressIndex> {
    const { prefix } = this;
    const branches = new Map<string, AddressIndex>();
    for (const address of this.addresses) {
      const end = address.indexOf("/", prefix.length);
      const name = address.slice(prefix.length, end < 0 ? undefined : end);
      if (!branches.has(name)) branches.set(name, new AddressIndex([], `${prefix}${name}/`));
      if (end >= 0) branches.get(name)?.addresses.push(address);
    }
    return branches;
  }
}

/** Reads every known address. Where errors may come in a flood, keep an `AddressIndex` instead. */
export const unknownAddressError = (address: string, known: Iterable<string>): UserError =>
  new AddressIndex(known).errorFor(address);
