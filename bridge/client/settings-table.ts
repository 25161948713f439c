import { AddressIndex, normaliseAddress, type ParameterList, type Setting, type Spec } from "../../engine/portable.js";

/** The first two parts of an address: the track or group that it belongs to. */
function ownerOf(address: string): string {
  const end = address.indexOf("/", address.indexOf("/", 1) + 1);
  return end <= 0 ? address : address.slice(0, end);
}

/** Every setting by its address, with indexes that an edit updates only where it has changed them. */
export class SettingsTable extends Map<string, Setting> {
  private readonly byOwner = new Map<string, Set<string>>();
  private byLowerCase?: Map<string, string>;
  private index?: AddressIndex;

  /** The addresses of a track or group, such as `/tracks/vox`, in order. The set is a new one after an edit to it. */
  addressesOf(owner: string): ReadonlySet<string> {
    return this.byOwner.get(ownerOf(owner)) ?? new Set();
  }

  /** The addresses of all tracks, or all groups of a kind, such as `align`. */
  ownersOf(kind: string): string[] {
    return [...this.byOwner.keys()].filter((owner) => owner.startsWith(`/${kind}/`));
  }

  /** The show's own spelling of an address, ignoring case. Undefined if the show lacks it. */
  find(written: string): string | undefined {
    if (this.has(written)) return written;
    this.byLowerCase ??= new Map([...this.keys()].map((address) => [address.toLowerCase(), address]));
    return this.byLowerCase.get(normaliseAddress(written.toLowerCase()));
  }

  errorFor(address: string): Error {
    this.index ??= new AddressIndex(this.keys());
    return this.index.errorFor(address);
  }

  /**
   * Removes addresses, and lists whole tracks and groups again. An address for which `isKept` holds keeps its value.
   * Returns the addresses that have stayed, and whose values have changed.
   */
  relist(
    removed: Iterable<string>,
    { specs, parameters }: ParameterList,
    isKept: (address: string) => boolean,
  ): string[] {
    for (const address of removed) {
      this.delete(address);
      this.byOwner.delete(ownerOf(address));
      this.byLowerCase?.delete(address.toLowerCase());
      this.index = undefined;
    }
    const changed: string[] = [];
    const owners = new Map<string, Set<string>>();
    for (const [address, spec, listed] of parameters) {
      const old = this.get(address);
      const value = old && isKept(address) ? old.value : listed;
      // Deleting first keeps the order of the listing.
      this.delete(address);
      this.set(address, { spec: specs[spec] as Spec, value });
      if (old && old.value !== value) changed.push(address);
      if (!old) this.index = undefined;
      this.byLowerCase?.set(address.toLowerCase(), address);
      const owner = ownerOf(address);
      owners.set(owner, (owners.get(owner) ?? new Set<string>()).add(address));
    }
    for (const [owner, addresses] of owners) this.byOwner.set(owner, addresses);
    return changed;
  }
}
