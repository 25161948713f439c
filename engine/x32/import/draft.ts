/** The show while the import builds it. A setting that is left out has its default. */
import type { Tap } from "../../latency/taps.js";
import type { BAND } from "../../params/common.js";
import type { Settings, Value } from "../../params/parameter.js";
import type { SEND } from "../../show/schema/declarations.js";
import type { Track } from "../../show/schema/show.js";

export type Band = Partial<Settings<typeof BAND>>;
export type InsertDraft = Record<string, Value>;

export type Send = Settings<typeof SEND> & { tap: Tap };

export interface TrackDraft extends Partial<Omit<Track, "eq" | "inserts" | "to">> {
  gate?: Track["gate"] & { key?: string };
  comp?: Track["comp"] & { key?: string };
  eq?: Band[];
  inserts?: InsertDraft[];
  to: Map<string, Send>;
}

export type Tracks = Map<string, TrackDraft>;

export interface GroupDraft extends Pick<TrackDraft, "name" | "color" | "fader" | "mute"> {
  readonly tracks: readonly string[];
  readonly on?: boolean;
}

export interface ShowDraft {
  readonly name: string;
  readonly tracks: Tracks;
  readonly dcas: Map<string, GroupDraft>;
  readonly muteGroups: Map<string, GroupDraft>;
}

/** An insert that inverts polarity. A track's own `polarity` does not invert what other tracks send to it. */
export const INVERTER: InsertDraft = { type: "gain", id: "invert", invert: true };

export const isAudible = ({ on, level }: Pick<Send, "on" | "level">): boolean => on && level > -Infinity;
