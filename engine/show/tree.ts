/** Every parameter of a show, by address, and what setting one does. */
import { withoutScanning } from "../effects/outside/search.js";
import { at, UserError } from "../files/errors.js";
import { slug } from "../files/slug.js";
import { excessLatency } from "../graph/routing.js";
import { unknownAddress } from "./address.js";
import { act } from "./align.js";
import { INSERT_ACTIONS, TEMPO_ACTIONS } from "./declarations.js";
import { type Place, placesFrom } from "./inserts.js";
import { currentValue, type Parameter, parametersOf, settingsAt } from "./listing.js";
import { isAdjustable, type Value } from "./parameter.js";
import { storePreset } from "./presets.js";
import { recall } from "./recall.js";
import { TapTempo } from "./tap-tempo.js";
import type { Show } from "./track.js";
import { coerce } from "./value.js";

export { currentValue };

export class ParameterTree {
  readonly parameters = new Map<string, Parameter>();
  /** Goes up whenever addresses come or go, as they may when a preset is recalled. */
  revision = 0;
  private readonly taps = new TapTempo();

  constructor(
    readonly show: Show,
    readonly rateHz: number,
  ) {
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
    const { spec, place, group } = parameter;
    return at(address, () => {
      const value = coerce(spec, wanted);
      if (spec === TEMPO_ACTIONS.tap) {
        const tempo = value ? this.taps.tap(seconds) : undefined;
        return tempo === undefined ? [] : this.set("/tempo", tempo);
      }
      if (group && spec.kind === "action") {
        if (value) act(group, spec);
        return [...this.parameters.values()].filter((each) => each.group === group && isAdjustable(each.spec));
      }
      if (place && spec === INSERT_ACTIONS.preset)
        return withoutScanning(() => this.recall(parameter, place, String(value)));
      if (place && spec === INSERT_ACTIONS["preset/store"]) {
        storePreset(place.insert, String(value));
        return [];
      }
      this.write(parameter.holder, parameter.key, value, parameter.movesPlan);
      return [parameter];
    });
  }

  private list(): void {
    this.parameters.clear();
    for (const parameter of parametersOf(this.show, this.rateHz)) this.parameters.set(parameter.address, parameter);
    this.revision += 1;
  }

  private write(holder: object, key: PropertyKey, value: unknown, movesPlan: boolean): void {
    const before = Reflect.get(holder, key);
    Reflect.set(holder, key, value);
    const excess = movesPlan && excessLatency(this.show, this.rateHz);
    if (!excess) return;
    Reflect.set(holder, key, before);
    throw new UserError(excess.message);
  }

  /** Where only values differ they are copied, so that the effect glides to them and keeps its tail. */
  private recall({ address, track = "" }: Parameter, place: Place, name: string): Parameter[] {
    const { insert, isReshaped } = recall(place, name);
    const index = place.chain.indexOf(place.insert);
    this.write(place.chain, index, insert, true);
    if (isReshaped) this.list();
    else place.chain[index] = place.insert;

    const wanted = [...placesFrom({ ...place, insert })].flatMap((each) => [...settingsAt(track, each)]);
    const values = new Map([[address, slug(name) as Value]]);
    for (const parameter of wanted) values.set(parameter.address, currentValue(parameter));
    return [...values].map(([each, value]) => {
      const parameter = this.find(each);
      parameter.holder[parameter.key] = value;
      return parameter;
    });
  }
}
