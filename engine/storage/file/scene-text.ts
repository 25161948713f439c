/** Writes one scene straight to text, with a line for each track. The yaml package would take 50 times as long. */
import { formatNumber } from "../../params/units.js";
import { entriesOf } from "../../show/data/plain-data.js";
import type { UnpackedScene } from "../../show/schema/scenes.js";
import { shortScene } from "./short-form.js";
import { escapeFragile } from "./yaml-nodes.js";

/** How the file's list of scenes is written. A flow list is one in brackets. */
export interface ListStyle {
  readonly isJson: boolean;
  readonly isFlow: boolean;
  /** The spaces before each scene's dash. */
  readonly indent: string;
}

const NEEDS_NO_QUOTES = /^[\p{L}\d_/](?:[\p{L}\d_/ .+*()'-]*[\p{L}\d_/.+*)])?$/u;

/** Most numbers in a scene are small and whole, or use all seven digits. Those are written without being parsed again. */
function numberText(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e6) return `${value}`;
  const digits = value.toPrecision(7);
  return /\.\d*[1-9]$/.test(digits) ? digits : formatNumber(value, "");
}

/** Returns a function that writes a value on one line. */
function lineWriter(isJson: boolean): (value: unknown) => string {
  const words = new Map<string, string>();
  const word = (text: string): string => {
    let written = words.get(text);
    if (written === undefined) {
      written = !isJson && NEEDS_NO_QUOTES.test(text) ? text : escapeFragile(JSON.stringify(text));
      words.set(text, written);
    }
    return written;
  };
  const write = (value: unknown): string => {
    if (typeof value === "string") return word(value);
    if (typeof value === "boolean") return value ? "true" : "false";
    if (typeof value === "number") return isJson && value === -Infinity ? '"-inf"' : numberText(value);
    if (Array.isArray(value)) return `[${value.map(write).join(", ")}]`;
    let text = "";
    for (const key of value instanceof Map ? value.keys() : Object.keys(value as object)) {
      const item = value instanceof Map ? value.get(key) : (value as Record<string, unknown>)[key];
      if (item !== undefined) text += `${text === "" ? "{ " : ", "}${word(key)}: ${write(item)}`;
    }
    return text === "" ? "{}" : `${text} }`;
  };
  return write;
}

/** The text of an item of the list, with no line end. In a block list it starts with its indentation. */
export function sceneText(scene: UnpackedScene, { isJson, isFlow, indent }: ListStyle): string {
  const write = lineWriter(isJson);
  const nested = (lines: string[], margin: string): string =>
    isFlow
      ? ` {\n${margin}  ${lines.join(`,\n${margin}  `)}\n${margin}}`
      : `\n${margin}  ${lines.join(`\n${margin}  `)}`;
  const margin = isFlow ? "    " : indent;
  const lines = [...entriesOf(shortScene(scene))].map(([key, value]) => {
    if (!(value instanceof Map) || value.size === 0) return `${write(key)}: ${write(value)}`;
    const owners = [...value].map(([id, settings]) => `${write(id)}: ${write(settings)}`);
    return `${write(key)}:${nested(owners, `${margin}  `)}`;
  });
  return (isFlow ? "" : `${indent}- `) + nested(lines, margin).trimStart();
}
