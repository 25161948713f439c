/** Writes learned controls as the text of a profile. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { homeFolder, printable, slug } from "../../engine/remote.js";
import { SCHEMA_FILE } from "../../surface-config/index.js";
import { createFile } from "../profiles/new-file.js";
import type { DetectedControl } from "./detect-control.js";
import type { LearnedTopic } from "./wizard.js";

/** The keys that may hold a list, with one number for each strip. */
const PER_STRIP_KEYS = ["channel", "cc", "cc14", "nrpn", "pitchBend", "note", "program", "touch", "touchCc"];

interface Line {
  readonly name: string;
  readonly keys: Readonly<Record<string, unknown>>;
  readonly mapping: string;
}

const yamlFlowMap = (keys: Line["keys"]): string =>
  `{ ${Object.entries(keys)
    .map(([key, value]) => `${key}: ${Array.isArray(value) ? `[${value.join(", ")}]` : value}`)
    .join(", ")} }`;

/** One line if every strip has the same kind of control, and otherwise one line for each control. */
function linesOf({ topic, controls }: LearnedTopic, strips: number, hints: object): Line[] {
  const keysOf = ({ type, keys }: DetectedControl): Line["keys"] => {
    const needsHints = type === "absolute" && !("touch" in keys || "touchCc" in keys);
    return { type: type === "absolute" ? topic.kind : type, ...keys, ...(needsHints && hints) };
  };
  const all = controls.map(keysOf);
  const { name, target } = topic;
  const [first = {}] = all;
  if (!topic.isPerStrip) return [{ name, keys: first, mapping: target }];
  const shapes = new Set(
    all.map((keys) => JSON.stringify(keys, (key, value) => (PER_STRIP_KEYS.includes(key) ? 0 : value))),
  );
  if (shapes.size > 1 || all.length < strips) {
    const mappingOf = (index: number): string => yamlFlowMap({ to: target, strip: index + 1 });
    return all.map((keys, index) => ({ name: `${name}${index + 1}`, keys, mapping: mappingOf(index) }));
  }
  const listed = Object.entries(first).map(([key, value]) => {
    const values = all.map((keys) => keys[key]);
    return [key, PER_STRIP_KEYS.includes(key) && (key !== "channel" || new Set(values).size > 1) ? values : value];
  });
  return [{ name, keys: Object.fromEntries(listed), mapping: target }];
}

export const newProfilePath = (port = ""): string =>
  join(homeFolder("profiles"), `${slug(port.split(":").at(-1) ?? "") || "surface"}.yaml`);

const headerLines = (port: string | undefined, origin: string): string[] => [
  `# yaml-language-server: $schema=${pathToFileURL(SCHEMA_FILE)}`,
  `# Made ${origin}. It is read again whenever it is saved; the manual's page on mapping has every key.`,
  "format: 1",
  ...(port === undefined ? [] : [`ports: [${JSON.stringify(printable(port))}]`]),
];

/** Writes a profile that only says which port it is for. */
export function createEmptyProfile(port: string): void {
  createFile(newProfilePath(port), [...headerLines(port, "in the web UI"), ""].join("\n"));
}

/** `port` is the MIDI port name by which the profile will be recognised. */
export function profileText(learned: readonly LearnedTopic[], port: string | undefined): string {
  const strips = learned.find(({ topic }) => topic.isPerStrip)?.controls.length ?? 1;
  const plainLines = learned.flatMap((each) => linesOf(each, strips, {}));
  const [down, up = down] = ["mute", "select"].filter((name) =>
    plainLines.some((line) => line.name === name && !("program" in line.keys)),
  );
  const lines = learned.flatMap((each) => linesOf(each, strips, down ? { up, down } : {}));
  return [
    ...headerLines(port, 'by "lockstep learn"'),
    `strips: ${strips}`,
    "",
    "# A list has a number for each strip. A button's LED is sent the button's own message: add led: false if it has none.",
    "# Add motor: true to a fader that has a motor but no touch.",
    "controls:",
    ...lines.map(({ name, keys }) => `  ${name}: ${yamlFlowMap(keys)}`),
    "",
    "mappings:",
    ...lines.map(({ name, mapping }) => `  ${name}: ${mapping}`),
    "",
  ].join("\n");
}
