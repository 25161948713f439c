/**
 * The state file: JSON, with a checksum of what follows it. A map is written {"$": [[key, value], …]}, which keeps its
 * order, and -inf is null.
 */
import { createHash, type Hash } from "node:crypto";
import { insertSchema } from "../show/schema/inserts.js";
import { packScene, type Scene, unpackScene } from "../show/schema/scenes.js";
import { type Show, showSchema, type Track } from "../show/schema/show.js";
import { UserError } from "../util/errors.js";
import { fromJson, toJson } from "../util/json.js";
import { getOrInsert } from "../util/maps.js";

const FORMAT = 1;
const HEAD = /^\{"format":(\d+),"sha256":"([0-9a-f]{64})","state":/;

export interface SavedState {
  readonly savedAtMs: number;
  /** The show file's path, and the text of it that was last merged into the mix. */
  readonly path: string;
  readonly text: string;
  readonly show: Show;
  readonly scene: string;
  readonly panic: boolean;
  /** The addresses of the blocked plug-ins. The key is stored, so it cannot be renamed. */
  readonly banned: readonly string[];
}

/** Caches the JSON and checksum of what has not changed, so that a fader move encodes only one track again. */
export class StateEncoder {
  private tracks = new WeakMap<Track, string>();
  private readonly scenes = new WeakMap<Scene, string>();
  private prefix?: { readonly parts: readonly unknown[]; readonly bytes: Buffer; readonly hash: Hash };

  /** Drops the cached JSON of a track, or with no argument that of every track. */
  invalidate(track?: Track): void {
    if (track) this.tracks.delete(track);
    else this.tracks = new WeakMap();
  }

  encode({ show: { tracks, scenes, ...rest }, text, ...fields }: SavedState): Buffer[] {
    const parts = [text, ...scenes];
    if (this.prefix?.parts.length !== parts.length || this.prefix.parts.some((part, index) => part !== parts[index])) {
      const list = scenes.map((scene) => getOrInsert(this.scenes, scene, () => toJson(unpackScene(scene))));
      const bytes = Buffer.from(`{"text":${toJson(text)},"show":{"scenes":[${list}],`);
      this.prefix = { parts, bytes, hash: createHash("sha256").update(bytes) };
    }
    const trackJson = (track: Track): string => getOrInsert(this.tracks, track, () => toJson(track));
    const entries = [...tracks].map(([id, track]) => `[${toJson(id)},${trackJson(track)}]`);
    const suffix = Buffer.from(`"tracks":{"$":[${entries}]},${toJson(rest).slice(1)},${toJson(fields).slice(1)}}\n`);
    const sum = this.prefix.hash.copy().update(suffix).digest("hex");
    return [Buffer.from(`{"format":${FORMAT},"sha256":"${sum}","state":`), this.prefix.bytes, suffix];
  }
}

/** Adds defaults for keys that are newer than the saved show. An insert that no longer parses stays as it was saved. */
function withDefaults({ tracks, scenes, ...rest }: Show): Show | undefined {
  const bare = new Map([...tracks].map(([id, track]) => [id, { ...track, inserts: [] }]));
  const show = showSchema.safeParse({ ...rest, tracks: bare }).data;
  if (!show) return undefined;
  for (const [id, track] of show.tracks) {
    track.inserts = tracks.get(id)?.inserts.map((insert) => insertSchema(0).safeParse(insert).data ?? insert) ?? [];
  }
  return { ...show, scenes: scenes.map(packScene) };
}

/** Returns undefined if the state is damaged. Throws if a later release wrote it. */
export function decodeState(bytes: Buffer): SavedState | undefined {
  const [head = "", format, sum] = HEAD.exec(bytes.toString("latin1", 0, 200)) ?? [];
  if (createHash("sha256").update(bytes.subarray(head.length)).digest("hex") !== sum) return undefined;
  if (Number(format) > FORMAT)
    throw new UserError("a later version of Lockstep saved it. Upgrade, or use another --state.");
  const { state } = fromJson(bytes.toString()) as { state: SavedState };
  const show = withDefaults(state.show);
  return show && { ...state, show };
}
