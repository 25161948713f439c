/** A track's parameters, laid out for a row of pots. */
import { capitalised, isAdjustable, MAIN, SECTION_LIST } from "../../../engine/portable.js";
import type { Page } from "../../../surface-config/index.js";
import type { EngineClient } from "../../client/engine-client.js";

/** A parameter under a control. */
export interface Slot {
  readonly address: string;
  /** Shown in place of the track's name. */
  readonly label?: string;
  /** For a switch whose on is the user's off. */
  readonly isInverted?: boolean;
  /** A switch that a push flips. While it is off the value shows as that. */
  readonly enabledBy?: string;
}

/** The pots of one unit. What belongs together starts on a new one. */
const PANEL = 8;

const UNIT_WORDS = /(-(db|hz|khz|s|ms|sec|seconds|octaves|samples|time))+$/;

/** `lines/2/time` is "Time 2", `dry/gain` is "DryGain", and a plug-in's `band-1-gain-db` is "B1Gain". */
function labelOf(path: string): string {
  if (path.startsWith("controls/")) {
    const words = path.slice("controls/".length).replace(UNIT_WORDS, "").split("-");
    // A number at the end is kept anyway, and the word before it says the most.
    const main = words.findLastIndex((word) => !/^\d+$/.test(word));
    return words.map((word, index) => capitalised(index < main ? word.replace(/(?<=^\D).*/, "") : word)).join("");
  }
  const [, number, key] = /(\d+)\/([^/]+)$/.exec(path) ?? [];
  if (key) return `${key === "feedback" ? "Fdbk" : capitalised(key)} ${number}`;
  return path.split("/").map(capitalised).join("");
}

/** The tracks that others send to, in the show's order. */
export function mixesOf({ settings, tracks }: EngineClient): string[] {
  const targets = new Set(
    [...settings.keys()].map((address) => /^\/tracks\/[^/]+\/to\/([^/]+)\/level$/.exec(address)?.[1]),
  );
  return tracks.map(({ id }) => id).filter((id) => id !== MAIN && targets.has(id));
}

/** Groups of slots for each page, from the paths that can be adjusted within the track. */
function groupsOf(page: Page, prefix: string, paths: readonly string[]): Slot[][] {
  const slot = (path: string, label: string): Slot => ({ address: prefix + path, label });
  const under = (group: string): string[] =>
    paths.flatMap((path) => (path.startsWith(`${group}/`) ? path.slice(group.length + 1) : []));
  /** A band's own switch is on its type, which leaves room for two bands in a panel. */
  const slotsIn = (group: string, keys: readonly string[]): Slot[] =>
    keys
      .filter((key) => !/\d\/on$/.test(key))
      .map((key) => ({
        ...slot(`${group}/${key}`, labelOf(key)),
        enabledBy: /\d\/type$/.test(key) ? `${prefix}${group}/${key.replace(/type$/, "on")}` : undefined,
      }));

  const sections = SECTION_LIST.filter(([, section]) => section.page === page).map(
    ([name, { parameters, shortTitle }]) =>
      parameters.kind === "list"
        ? slotsIn(name, under(name))
        : under(name).map((key) => slot(`${name}/${key}`, key === "on" ? shortTitle : labelOf(key))),
  );
  if (page === "eq" || page === "dynamics") return sections;
  if (page === "track") {
    const own = paths
      .filter((path) => !path.includes("/") && !["mute", "solo", "safe"].includes(path))
      .map((path) => slot(path, labelOf(path)));
    const sends = under("to").flatMap((path) => {
      const [target = "", key] = path.split("/");
      return key === "level" ? { ...slot(`to/${path}`, target), enabledBy: `${prefix}to/${target}/on` } : [];
    });
    return [[...own, ...sections.flat()], sends];
  }
  const inserts = paths.flatMap((path) => /^(inserts\/.+)\/compensate$/.exec(path)?.[1] ?? []);
  return inserts.flatMap((insert) => {
    const hosted = inserts.filter((other) => other.startsWith(`${insert}/`));
    const keys = under(insert).filter(
      (key) =>
        key !== "bypass" && key !== "compensate" && !hosted.some((other) => `${insert}/${key}`.startsWith(`${other}/`)),
    );
    const parts = insert.split("/");
    const head = { ...slot(`${insert}/bypass`, (parts.length > 2 ? ">" : "") + parts.at(-1)), isInverted: true };
    return chunks(slotsIn(insert, keys), PANEL - 1).map((slots) => [head, ...slots]);
  });
}

/** At least one. */
const chunks = <T>(items: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.max(1, Math.ceil(items.length / size)) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );

/** Each page is as wide as the desk, with gaps where a group leaves its panel unfilled. */
export function pagesOf({ settings }: EngineClient, track: string, page: Page, width: number): (Slot | undefined)[][] {
  const prefix = `/tracks/${track}/`;
  const paths = [...settings].flatMap(([address, { spec }]) =>
    address.startsWith(prefix) && isAdjustable(spec) ? address.slice(prefix.length) : [],
  );
  const panel = Math.min(PANEL, width);
  const row = groupsOf(page, prefix, paths).flatMap((slots) =>
    Array.from({ length: Math.ceil(slots.length / panel) * panel }, (_, index) => slots[index]),
  );
  return chunks(row, width);
}
