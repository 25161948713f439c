/** Every effect and plug-in on this machine, as `lockstep plugins` lists them. */
import { type Effect, WIDTHS, type Width } from "../effects/common/effect.js";
import { EFFECTS } from "../effects/index.js";
import { type Declaration, group, type Spec } from "../params/parameter.js";
import { controlSpecsOf, fitsTrack, type Plugin } from "../plugins/common/plugin.js";
import { scanAllFormats } from "../plugins/search.js";
import { presetNames } from "./schema/presets.js";

export interface InsertKind extends Partial<Pick<Plugin, "file" | "inputs" | "outputs">> {
  readonly type: string;
  readonly about: string;
  readonly widths: readonly Width[];
  readonly parameters: Readonly<Record<string, Declaration | Spec>>;
  readonly presets: readonly string[];
  /** This field and the inherited ones are only for a plug-in. */
  readonly plugin?: string;
}

export function kindOfEffect(effect: Effect): InsertKind {
  const { type, about, widths = WIDTHS, parameters, readouts, actions } = effect;
  const specs = Object.fromEntries(Object.entries({ ...readouts, ...actions }).map(([key, { spec }]) => [key, spec]));
  return { type, about, widths, parameters: { ...parameters, ...specs }, presets: presetNames(effect) };
}

function kindOfPlugin(plugin: Plugin): InsertKind {
  const { formatId, name, about, file, inputs, outputs } = plugin;
  const parameters = { controls: group(controlSpecsOf(plugin), "The plug-in's controls") };
  const widths = fitsTrack(plugin) ? WIDTHS : [];
  return { type: formatId, plugin: name, about, file, inputs, outputs, widths, parameters, presets: [] };
}

/** `failures` are the files that did not load, each with its cause. */
export function listInsertKinds(): { kinds: InsertKind[]; failures: string[] } {
  const scans = scanAllFormats();
  return {
    kinds: [...EFFECTS.map(kindOfEffect), ...scans.flatMap(({ plugins }) => plugins.map(kindOfPlugin))],
    failures: scans.flatMap(({ failures }) => failures),
  };
}
