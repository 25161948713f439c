/** Every parameter of a show, by address, and what setting one does. */

import { unknownAddress } from "../../params/address.js";
import type { Spec, Value } from "../../params/parameter.js";
import { coerce } from "../../params/value.js";
import { excessLatency } from "../../show/routing/graph.js";
import type { Show } from "../../show/schema/show.js";
import { at, UserError } from "../../util/errors.js";
import { actionHandlers } from "../actions.js";
import { currentValue, type Parameter, parametersOf } from "../addresses/listing.js";
import { RuntimeState } from "../addresses/operations.js";
import { Editor } from "../edit/editor.js";
import { Fades } from "../fades/fades.js";
import { sceneHandlers } from "../scene-actions.js";

export { currentValue };

/** Does what setting an address asks for, and returns the parameters that this touched. */
export type Handler = (value: Value, parameter: Parameter, seconds: number) => Parameter[];

export class ParameterTree {
  readonly parameters = new Map<string, Parameter>();
  readonly fades = new Fades(this.parameters);
  readonly editor = new Editor(this);
  /** For the actions, and the few values that are not simply stored. A running console adds its own. */
  readonly handlers: Map<Spec, Handler>;
  /** Each hears of whatever has been touched. */
  readonly listeners = new Set<(touched: readonly Parameter[]) => void>();
  /** Goes up whenever addresses come or go, or the show is edited. */
  revision = 0;

  constructor(
    readonly show: Show,
    readonly rateHz: number,
    readonly note: (message: string) => void = () => {},
    readonly runtime = new RuntimeState(),
  ) {
    runtime.fades = this.fades;
    this.handlers = new Map([...actionHandlers(this), ...sceneHandlers(this)]);
    this.list();
  }

  find(address: string): Parameter {
    const parameter = this.parameters.get(address);
    if (!parameter) throw unknownAddress(address, this.parameters.keys());
    return parameter;
  }

  /**
   * Stores a value, clamped to its range, or acts. Returns the parameters that it touched. A value that is refused
   * leaves the show as it was. `seconds` is the time on any steady clock.
   */
  set(address: string, wanted: Value, seconds: number = performance.now() / 1000): Parameter[] {
    const parameter = this.find(address);
    const { spec } = parameter;
    const touched = at(address, () => {
      const value = coerce(spec, wanted);
      // A button also sends its release.
      if (spec.kind === "action" && value === false) return [];
      return (parameter.act ?? this.handlers.get(spec))?.(value, parameter, seconds) ?? this.write(parameter, value);
    });
    return this.announce(touched);
  }

  /** Stores a value, and takes it out of any fade. */
  write(parameter: Parameter, value: Value): Parameter[] {
    const { holder, key, movesPlan } = parameter;
    const before = currentValue(parameter);
    holder[key] = value;
    const excess = movesPlan && excessLatency(this.show, this.rateHz);
    if (excess) {
      holder[key] = before;
      throw new UserError(excess.message);
    }
    this.fades.release(parameter);
    return [parameter];
  }

  announce(touched: Parameter[]): Parameter[] {
    for (const listener of this.listeners) listener(touched);
    return touched;
  }

  /** For after the show has changed its shape. */
  list(): void {
    this.parameters.clear();
    for (const parameter of parametersOf(this.show, this.rateHz, this.runtime)) {
      this.parameters.set(parameter.address, parameter);
    }
    for (const solo of this.runtime.solos) if (!this.parameters.has(`${solo}/solo`)) this.runtime.solos.delete(solo);
    this.revision += 1;
  }
}
