/** Every parameter of a show, by address. The values stay in the show itself. */
import { effectOf } from "../effects/index.js";
import { at, UserError } from "../files/errors.js";
import { excessLatency } from "../graph/routing.js";
import { unknownAddress } from "./address.js";
import { CONSOLE, INSERT, PDC, SECTIONS, SEND, TRACK } from "./declarations.js";
import { coerce, type Declarations, type Spec, type Value } from "./parameter.js";
import type { Show } from "./schema.js";

export interface Parameter {
  readonly address: string;
  readonly spec: Spec;
  /** The track that it belongs to, if any. */
  readonly track?: string;
  readonly movesPlan: boolean;
  readonly holder: Record<string, Value>;
  readonly key: string;
}

type Scope = Pick<Parameter, "track" | "movesPlan">;

function* declared(prefix: string, declarations: Declarations, settings: object, scope: Scope): Generator<Parameter> {
  for (const [key, spec] of Object.entries(declarations)) {
    const address = `${prefix}/${key}`;
    if (spec.kind !== "list") {
      yield { address, spec, holder: settings as Record<string, Value>, key, ...scope };
      continue;
    }
    const items = (settings as Record<string, object[]>)[key] ?? [];
    for (const [index, item] of items.entries()) yield* declared(`${address}/${index + 1}`, spec.item, item, scope);
  }
}

function* parametersOf(show: Show): Generator<Parameter> {
  yield* declared("", CONSOLE, show, { movesPlan: false });
  yield* declared("/pdc", PDC, show.pdc, { movesPlan: true });
  for (const [id, track] of show.tracks) {
    const prefix = `/tracks/${id}`;
    const scope = { track: id, movesPlan: false };
    yield* declared(prefix, TRACK, track, scope);
    for (const [name, section] of Object.entries(SECTIONS)) {
      yield* declared(`${prefix}/${name}`, section, track[name as keyof typeof SECTIONS], scope);
    }
    for (const insert of track.inserts) {
      const { parameters, rebuiltBy } = effectOf(insert);
      for (const [key, spec] of Object.entries({ ...INSERT, ...parameters })) {
        // An instance's latency is fixed, so only what builds a new one can change it.
        const movesPlan = key === "compensate" || rebuiltBy.includes(key);
        yield* declared(`${prefix}/inserts/${insert.id}`, { [key]: spec }, insert, { track: id, movesPlan });
      }
    }
    for (const [target, send] of track.to) yield* declared(`${prefix}/to/${target}`, SEND, send, scope);
  }
}

export const currentValue = ({ holder, key, spec }: Parameter): Value => holder[key] ?? spec.default;

export class ParameterTree {
  readonly parameters = new Map<string, Parameter>();

  constructor(
    readonly show: Show,
    readonly rateHz: number,
  ) {
    for (const parameter of parametersOf(show)) this.parameters.set(parameter.address, parameter);
  }

  find(address: string): Parameter {
    const parameter = this.parameters.get(address);
    if (!parameter) throw unknownAddress(address, this.parameters.keys());
    return parameter;
  }

  /** Stores a value, clamped to its range. A value that is refused leaves the show as it was. */
  set(address: string, value: Value): Parameter {
    const parameter = this.find(address);
    const before = currentValue(parameter);
    parameter.holder[parameter.key] = at(address, () => coerce(parameter.spec, value));
    const excess = parameter.movesPlan && excessLatency(this.show, this.rateHz);
    if (excess) {
      parameter.holder[parameter.key] = before;
      throw new UserError(`${address}: ${excess.message}`);
    }
    return parameter;
  }
}
