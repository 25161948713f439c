/** Names and values, for displays of a few ASCII characters. */
import type { Setting } from "../../../engine/portable.js";
import { noteName, type TrackLabel } from "../../../engine/remote.js";

const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  Æ: "AE",
  ø: "o",
  Ø: "O",
  ł: "l",
  Ł: "L",
  đ: "d",
  "’": "'",
};

/** A display takes only printable ASCII. A byte above 127 would end its MIDI message and start another. */
export function plainText(text: string): string {
  const unaccented = text.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\s/g, " ");
  return unaccented.replace(/[^ -~]/gu, (character) => PLAIN_LETTERS[character] ?? "?");
}

/** Cuts text to `length`, but keeps a final number or single letter, as in "Backing 1" and "Backing 2". */
export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  const number = /\d{1,3}$|(?<= )\w$/.exec(text)?.[0] ?? "";
  return (text.slice(0, Math.max(0, length - number.length)) + number).slice(0, length);
}

/** A track's name in ASCII, or its id if the name is in another script. */
export function displayName({ id, name }: TrackLabel): string {
  const plain = plainText(name).trim();
  return /[a-z]/i.test(plain) || (plain !== "" && !plain.includes("?")) ? plain : id;
}

/** Abbreviates filter types. Cut short, low-shelf and low-cut would look almost the same. */
const shortChoice = (option: string): string =>
  option.replace(/^(low|high)-(.)/, (_, side, initial) => (side === "low" ? "Lo" : "Hi") + initial.toUpperCase());

/** A value in about six characters. */
export function shortValue({ spec, value }: Setting): string {
  if (typeof value === "boolean") return value ? "On" : "Off";
  if (typeof value === "string" || spec.kind !== "number") return shortChoice(String(value));
  if (value === -Infinity) return "-inf";
  if (value === spec.off) return "Off";
  if (spec.unit === "bars") return noteName(value) ?? value.toFixed(2);
  if (spec.unit === "ms") return value < 999.5 ? `${Number(value.toPrecision(3))}ms` : `${(value / 1000).toFixed(2)}s`;
  if (spec.unit === "dB") return (value >= 0.05 ? "+" : "") + (Math.round(value * 10) / 10).toFixed(1);
  if (spec.unit === "" && spec.min === -1) {
    const percent = Math.round(value * 100);
    return percent === 0 ? "C" : `${percent < 0 ? "L" : "R"}${Math.abs(percent)}`;
  }
  return value >= 1000 ? `${Number((value / 1000).toPrecision(3))}k` : String(Number(value.toPrecision(3)));
}
