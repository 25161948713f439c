/** Declarations in words, for `lockstep plugins` and the manual. */
import { LIMITS } from "./limits.js";
import type { Declaration, Spec } from "./parameter.js";
import { formatNumber, formatQuantity } from "./units.js";

interface ReferenceRow {
  /** The key as it is in an address, with N for a position in a list. */
  readonly key: string;
  readonly range: string;
  readonly default: string;
  readonly about: string;
}

function rangeAndDefault(spec: Declaration | Spec): [range: string, initial: string] {
  switch (spec.kind) {
    case "number": {
      const separator = spec.step === spec.max - spec.min ? "or" : "to";
      const range = `${formatNumber(spec.min, spec.unit)} ${separator} ${formatQuantity(spec.max, spec.unit)}`;
      const initial = spec.default === spec.off ? "off" : formatNumber(Number(spec.default.toPrecision(4)), spec.unit);
      return [spec.off === undefined ? range : `${range}; ${spec.off} is off`, initial];
    }
    case "switch":
      return ["true, false", String(spec.default)];
    case "choice":
      return [spec.options.join(", "), spec.default];
    case "text":
      return ["text", "none"];
    case "action":
      return [spec.takes ?? "no value", "an action"];
    case "list":
      return [`a list of up to ${spec.max}`, spec.default.length === 0 ? "none" : `${spec.default.length} of them`];
    case "chain":
      return [`up to ${LIMITS.inserts} inserts`, "none"];
    case "name":
      return ["text", "required"];
    case "channels":
      return ["a channel, or a pair", "required"];
    case "key":
      return ["a track", "none"];
    default:
      return ["key: value pairs", ""];
  }
}

export function referenceRows(declarations: Readonly<Record<string, Declaration | Spec>>, prefix = ""): ReferenceRow[] {
  return Object.entries(declarations).flatMap(([name, spec]) => {
    const key = prefix + name;
    if (spec.kind === "group") return referenceRows(spec.item, `${key}/`);
    const [range, initial] = rangeAndDefault(spec);
    const row = { key, range, default: "isReadout" in spec ? "read only" : initial, about: spec.about };
    return spec.kind === "list" ? [row, ...referenceRows(spec.item, `${key}/N/`)] : [row];
  });
}
