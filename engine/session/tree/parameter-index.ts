/** Finds a show's parameters by address, by the track or group that they belong to, and by where their value is. */
import { COLLECTIONS, type Collection } from "../../show/data/draft.js";
import type { Show } from "../../show/schema/show.js";
import { getOrInsert } from "../../util/maps.js";
import { consoleParameters, itemParameters, type Parameter } from "../addresses/parameters.js";
import type { RuntimeState } from "../addresses/runtime-state.js";

export class ParameterIndex {
  readonly byAddress = new Map<string, Parameter>();
  private readonly byOwner = new Map<string, readonly Parameter[]>();
  private readonly byHolder = new WeakMap<object, Record<string, Parameter>>();

  constructor(
    private readonly show: Show,
    private readonly rateHz: number,
    private readonly runtime: RuntimeState,
  ) {
    for (const parameter of consoleParameters(show, runtime)) this.add(parameter);
    for (const kind of COLLECTIONS) for (const id of show[kind].keys()) this.relist(kind, id);
  }

  /** The parameter whose value is `holder[key]`, if that has an address. */
  at(holder: object, key: string): Parameter | undefined {
    return this.byHolder.get(holder)?.[key];
  }

  /** Lists a track or group again, and returns its parameters before and after. */
  relist(kind: Collection, id: string): Record<"before" | "after", readonly Parameter[]> {
    const owner = `/${kind}/${id}`;
    const before = this.byOwner.get(owner) ?? [];
    const after = itemParameters(this.show, kind, id, this.rateHz, this.runtime);
    for (const { address, holder } of before) {
      this.byAddress.delete(address);
      this.byHolder.delete(holder);
    }
    for (const parameter of after) this.add(parameter);
    if (after.length > 0) this.byOwner.set(owner, after);
    else this.byOwner.delete(owner);
    return { before, after };
  }

  private add(parameter: Parameter): void {
    this.byAddress.set(parameter.address, parameter);
    getOrInsert(this.byHolder, parameter.holder, () => ({}))[parameter.key] = parameter;
  }
}
