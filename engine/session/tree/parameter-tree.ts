/** Every parameter of a show, by address, and what setting one does. */
import type { Feature } from "../../features/common/feature.js";
import { FEATURE_LIST, FEATURES, type FeatureName, specsOf } from "../../features/index.js";
import { unknownAddressError } from "../../params/address.js";
import type { Spec, Value } from "../../params/parameter.js";
import { coerce } from "../../params/value.js";
import { excessLatency } from "../../show/routing/graph.js";
import { type Show, showSchema } from "../../show/schema/show.js";
import { prefixErrors, UserError } from "../../util/errors.js";
import { currentValue, type Parameter, parametersOf } from "../addresses/parameters.js";
import { createRuntimeState } from "../addresses/runtime-state.js";
import { Fades } from "../fades/fades.js";
import { type ChangeSet, NO_CHANGES } from "./change-set.js";

/** Runs when an address is set, and returns the parameters that it may have changed. */
export type Handler = (value: Value, parameter: Parameter, nowSeconds: number) => Parameter[];

export const refuseWith =
  (reason: string): Handler =>
  () => {
    throw new UserError(reason);
  };

export class ParameterTree {
  readonly parameters = new Map<string, Parameter>();
  readonly fades = new Fades(this.parameters);
  /** Handlers for the actions, and for the few values that are not simply stored. A running console adds more. */
  readonly handlers = new Map<Spec, Handler>();
  /** Each listener is called after every change, and also after an action that has changed nothing in the show. */
  readonly listeners = new Set<(changes: ChangeSet) => void>();
  private notifiedRevision = 1;
  /** Goes up whenever addresses come or go, or the show is edited. */
  revision = 0;

  constructor(
    readonly show: Show,
    readonly rateHz: number,
    readonly log: (message: string) => void = () => {},
    readonly runtime = createRuntimeState(),
  ) {
    runtime.fades = this.fades;
    for (const [name, feature] of FEATURE_LIST) {
      const { unavailable } = feature;
      if (unavailable === undefined) this.provide(name, {});
      else for (const spec of Object.values(specsOf(feature))) this.handlers.set(spec as Spec, refuseWith(unavailable));
    }
    this.rebuild();
  }

  /** Enables a feature's addresses. `handlers` are for the keys that need more than the feature declares. */
  provide(name: FeatureName, handlers: Readonly<Record<string, Handler>>): void {
    const feature: Feature = FEATURES[name];
    for (const [key, spec] of Object.entries(specsOf(feature)) as [string, Spec][]) {
      const run = feature.actions?.[key]?.run;
      const runDeclared: Handler | undefined =
        run && ((value) => run(this.runtime, value).flatMap(([address, next]) => this.set(address, next)));
      const handler = handlers[key] ?? runDeclared;
      if (handler) this.handlers.set(spec, handler);
      else this.handlers.delete(spec);
    }
  }

  find(address: string): Parameter {
    const parameter = this.parameters.get(address);
    if (!parameter) throw unknownAddressError(address, this.parameters.keys());
    return parameter;
  }

  /**
   * Stores a value, clamped to its range, or runs an action. Returns the parameters that may have changed.
   * A value that is refused leaves the show unchanged. `nowSeconds` is the time on any steady clock.
   */
  set(address: string, wanted: Value, nowSeconds: number = performance.now() / 1000): Parameter[] {
    const parameter = this.find(address);
    const { spec } = parameter;
    const touched = prefixErrors(address, () => {
      const value = coerce(spec, wanted);
      // A button also sends its release.
      if (spec.kind === "action" && value === false) return [];
      const handler = parameter.handler ?? this.handlers.get(spec);
      return handler?.(value, parameter, nowSeconds) ?? this.write(parameter, value);
    });
    return this.notify(touched);
  }

  /** Stores a value, and cancels its fade. */
  write(parameter: Parameter, value: Value): Parameter[] {
    const { holder, key, affectsLatency } = parameter;
    const before = currentValue(parameter);
    holder[key] = value;
    const excess = affectsLatency && excessLatency(this.show, this.rateHz);
    if (excess) {
      holder[key] = before;
      throw new UserError(excess.message);
    }
    this.fades.release(parameter);
    return [parameter];
  }

  notify(touched: Parameter[]): Parameter[] {
    const edited = this.notifiedRevision === this.revision ? [] : Object.keys(showSchema.shape).map((key) => [key]);
    this.notifiedRevision = this.revision;
    for (const listener of this.listeners) listener({ ...NO_CHANGES, values: touched, edited });
    return touched;
  }

  /** Lists the parameters again. Call this after the show's structure has changed. */
  rebuild(): void {
    this.parameters.clear();
    for (const parameter of parametersOf(this.show, this.rateHz, this.runtime)) {
      this.parameters.set(parameter.address, parameter);
    }
    for (const solo of this.runtime.solos) if (!this.parameters.has(`${solo}/solo`)) this.runtime.solos.delete(solo);
    this.revision += 1;
  }
}
