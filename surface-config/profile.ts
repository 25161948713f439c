/** A profile, ready to run: each physical control, and what it is mapped to in each layer. */
import { Clashes } from "./clashes.js";
import { type Control, isPerStrip, onStrip } from "./controls.js";
import type { Fault, Merged, NamedControl } from "./inherit.js";
import { layerFaults, withLayerMode } from "./layers.js";
import { controlFault, entryFault, type Suggest } from "./rules.js";
import type { Device } from "./schema.js";
import type { Mapping } from "./targets.js";

/** A mapping on one control. Its strip counts from 0, within the surface. */
export interface Job extends Mapping {
  readonly strip: number;
}

export interface Binding<C extends Control = Control> {
  readonly name: string;
  /** From 0. Missing unless the control repeats. */
  readonly strip?: number;
  readonly control: C;
  /** By layer. */
  readonly jobs: ReadonlyMap<string, Job>;
}

export interface Profile extends Device {
  readonly bindings: readonly Binding[];
}

export const labelOf = ({ name, strip }: Binding): string => (strip === undefined ? name : `${name} ${strip + 1}`);

function bindingsOf({ name, control }: NamedControl, { device, entries }: Merged): Binding[] {
  const own = entries.filter(({ key }) => key === name.toLowerCase());
  const strips = isPerStrip(control) ? Array.from({ length: device.strips }, (_, strip) => strip) : [undefined];
  return strips.map((strip) => {
    const { channel, feedbackChannel } = device;
    const placed = { channel, feedbackChannel, ...onStrip(control, strip ?? 0) } as Control;
    const jobs = own.flatMap(({ layer, mappings, isList }): [string, Job][] => {
      const mapping = mappings[isList ? (strip ?? 0) : 0];
      if (!mapping) return [];
      return [[layer, { ...withLayerMode(mapping, placed), strip: mapping.strip ? mapping.strip - 1 : (strip ?? 0) }]];
    });
    return { name, strip, control: placed, jobs: new Map(jobs) };
  });
}

/** The profile is of use only if there are no faults. */
export function buildProfile(merged: Merged, suggest: Suggest): { profile: Profile; faults: Fault[] } {
  const faults = [...merged.faults];
  const bindings: Binding[] = [];
  const clashes = new Clashes();
  for (const named of merged.controls.values()) {
    let message = controlFault(named.control, merged, suggest);
    for (const binding of message ? [] : bindingsOf(named, merged)) {
      message ??= clashes.add(labelOf(binding), binding.control, binding.strip ?? 0);
      bindings.push(binding);
    }
    if (message) faults.push({ ...named.origin, message });
  }
  for (const entry of merged.entries) {
    const message = entryFault(entry, merged, suggest);
    if (message) faults.push({ ...entry.origin, message });
  }
  if (faults.length === 0) faults.push(...layerFaults(merged, bindings));
  return { profile: { ...merged.device, bindings }, faults };
}
