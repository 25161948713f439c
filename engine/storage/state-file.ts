/**
 * The state file: JSON, with a checksum of what follows it. A map is written {"$": [[key, value], …]}, which keeps its
 * order, and -inf is null.
 */
import { createHash, type Hash } from "node:crypto";
import { isContainer } from "../show/data/containers.js";
import { insertSchema } from "../show/schema/inserts.js";
import type { Scene } from "../show/schema/scenes.js";
import { type Show, showSchema, type Track } from "../show/schema/show.js";
import { UserError } from "../util/errors.js";

const FORMAT = 1;
const HEAD = /^\{"format":(\d+),"sha256":"([0-9a-f]{64})","state":/;

export interface State {
  readonly savedAtMs: number;
  /** The show's file, and the text of it that the mix has taken in. */
  readonly path: string;
  readonly text: string;
  readonly show: Show;
  readonly scene: string;
  readonly panic: boolean;
  /** The addresses of the plug-ins that have brought the engine down. */
  readonly banned: readonly string[];
}

const jsonOf = (value: unknown): string =>
  JSON.stringify(value, (_, item) => (item instanceof Map ? { $: [...item] } : item));

function remembered<T extends object>(known: WeakMap<T, string>, value: T): string {
  const json = known.get(value) ?? jsonOf(value);
  known.set(value, json);
  return json;
}

function revived(value: unknown): unknown {
  if (!isContainer(value)) return value ?? -Infinity;
  if (Array.isArray(value)) return value.map(revived);
  if ("$" in value) return new Map(revived(value.$) as [string, unknown][]);
  for (const key of Object.keys(value)) Reflect.set(value, key, revived(Reflect.get(value, key)));
  return value;
}

/** Remembers what has not changed, with its checksum, so that a moving fader costs the control thread one track's worth. */
export class StateEncoder {
  private tracks = new WeakMap<Track, string>();
  private readonly scenes = new WeakMap<Scene, string>();
  private still?: { readonly parts: readonly unknown[]; readonly bytes: Buffer; readonly hash: Hash };

  /** Without a track, forgets them all. */
  forget(track?: Track): void {
    if (track) this.tracks.delete(track);
    else this.tracks = new WeakMap();
  }

  encode({ show: { tracks, scenes, ...rest }, text, ...facts }: State): Buffer[] {
    const parts = [text, ...scenes];
    if (this.still?.parts.length !== parts.length || this.still.parts.some((part, index) => part !== parts[index])) {
      const list = scenes.map((scene) => remembered(this.scenes, scene));
      const bytes = Buffer.from(`{"text":${jsonOf(text)},"show":{"scenes":[${list}],`);
      this.still = { parts, bytes, hash: createHash("sha256").update(bytes) };
    }
    const entries = [...tracks].map(([id, track]) => `[${jsonOf(id)},${remembered(this.tracks, track)}]`);
    const moving = Buffer.from(`"tracks":{"$":[${entries}]},${jsonOf(rest).slice(1)},${jsonOf(facts).slice(1)}}\n`);
    const sum = this.still.hash.copy().update(moving).digest("hex");
    return [Buffer.from(`{"format":${FORMAT},"sha256":"${sum}","state":`), this.still.bytes, moving];
  }
}

/** Gives it any keys that have come since. An insert whose plug-in has changed meanwhile stays as it was saved. */
function completed({ tracks, scenes, ...rest }: Show): Show | undefined {
  const bare = new Map([...tracks].map(([id, track]) => [id, { ...track, inserts: [] }]));
  const show = showSchema.safeParse({ ...rest, tracks: bare }).data;
  if (!show) return undefined;
  for (const [id, track] of show.tracks) {
    track.inserts = tracks.get(id)?.inserts.map((insert) => insertSchema(0).safeParse(insert).data ?? insert) ?? [];
  }
  return { ...show, scenes };
}

/** Nothing if it is damaged. */
export function decodeState(bytes: Buffer): State | undefined {
  const [head = "", format, sum] = HEAD.exec(bytes.toString("latin1", 0, 200)) ?? [];
  if (createHash("sha256").update(bytes.subarray(head.length)).digest("hex") !== sum) return undefined;
  if (Number(format) > FORMAT)
    throw new UserError("a later version of Lockstep saved it. Upgrade, or use another --state.");
  const state = revived(JSON.parse(bytes.toString()).state) as State;
  const show = completed(state.show);
  return show && { ...state, show };
}
