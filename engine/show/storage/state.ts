/**
 * The state file: JSON, with a checksum of what follows it. A map is written {"$": [[key, value], …]}, which keeps its
 * order, and -inf is null.
 */
import { createHash, subtle } from "node:crypto";
import { UserError } from "../../files/errors.js";
import { isContainer } from "../edit/data.js";
import { insertSchema } from "../insert-schema.js";
import { type Show, showSchema, type Track } from "../schema.js";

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

function revived(value: unknown): unknown {
  if (!isContainer(value)) return value ?? -Infinity;
  if (Array.isArray(value)) return value.map(revived);
  if ("$" in value) return new Map(revived(value.$) as [string, unknown][]);
  for (const key of Object.keys(value)) Reflect.set(value, key, revived(Reflect.get(value, key)));
  return value;
}

/** Remembers the bytes of each track and scene, so that a moving fader costs the control thread one track's worth. */
export class StateEncoder {
  private known = new WeakMap<object, Buffer>();
  private text = { value: "" };

  /** Without a track, forgets them all. */
  forget(track?: Track): void {
    if (track) this.known.delete(track);
    else this.known = new WeakMap();
  }

  /** Reads the state before it returns. The checksum is worked out on another thread. */
  async encode({ show: { tracks, scenes, ...rest }, text, ...facts }: State): Promise<Buffer[]> {
    if (text !== this.text.value) this.text = { value: text };
    const comma = (index: number): string => (index > 0 ? "," : "");
    const parts = [
      `${jsonOf(facts).slice(0, -1)},"text":`,
      this.bytesOf(this.text, text),
      `,"show":${jsonOf(rest).slice(0, -1)},"tracks":{"$":[`,
      ...[...tracks].flatMap(([id, track], index) => [`${comma(index)}[${jsonOf(id)},`, this.bytesOf(track), "]"]),
      ']},"scenes":[',
      ...scenes.flatMap((scene, index) => [comma(index), this.sceneBytes(scene)]),
      "]}}}\n",
    ];
    const body = Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part) : part)));
    const sum = Buffer.from(await subtle.digest("SHA-256", body)).toString("hex");
    return [Buffer.from(`{"format":${FORMAT},"sha256":"${sum}","state":`), body];
  }

  private bytesOf(key: object, value: unknown = key, known = this.known): Buffer {
    const bytes = known.get(key) ?? Buffer.from(jsonOf(value));
    known.set(key, bytes);
    return bytes;
  }

  private sceneBytes(scene: object): Buffer {
    return this.bytesOf(scene, scene, unchanging);
  }
}

const unchanging = new WeakMap<object, Buffer>();

/** Gives it any keys that have come since. An insert whose plug-in has changed meanwhile stays as it was saved. */
function completed({ tracks, scenes, ...rest }: Show): Show {
  const bare = new Map([...tracks].map(([id, track]) => [id, { ...track, inserts: [] }]));
  const show = showSchema.parse({ ...rest, tracks: bare });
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
  return { ...state, show: completed(state.show) };
}
