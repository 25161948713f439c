/** The messages that a profile spells out in hex. */
import { tokensOf } from "../../surface-config/index.js";
import { encode, type MidiMessage } from "./midi.js";
import { MidiParser } from "./midi-parser.js";

export type Filling = Readonly<Record<string, number | readonly number[]>>;

/** Displays are filled in hundreds of times a second, from a handful of templates. */
const parsed = new Map<string, (number | string)[]>();

/** The word `any` stands for any byte, and comes out as NaN. */
function bytesOf(template: string, filling: Filling): number[] {
  const tokens =
    parsed.get(template) ??
    tokensOf(template).map((token) => (/^[\da-f]{2}$/.test(token) ? Number.parseInt(token, 16) : token));
  parsed.set(template, tokens);
  return tokens.flatMap((token) => (typeof token === "number" ? token : (filling[token] ?? Number.NaN)));
}

export const fill = (template: string, filling: Filling): MidiMessage[] =>
  new MidiParser(() => {}).push(bytesOf(template, filling));

/** Whether the bytes are whole messages of kinds that a port can send. */
export function isSendable(template: string): boolean {
  let droppedBytes = 0;
  const parser = new MidiParser((count) => {
    droppedBytes += count;
  });
  const bytes = bytesOf(template, { id: 0, strip: 0, offset: 0, text: 0, colors: 0 });
  // A status at the end makes the parser give up anything unfinished.
  const messages = parser.push([...bytes, 0x90]);
  const isPlain = (message: MidiMessage): boolean =>
    "data" in message ? message.data.length > 1 : "channel" in message;
  return droppedBytes === 0 && messages.every(isPlain);
}

/** A test for system-exclusive messages that start as the template does. */
export function startsAs(template: string, filling: Filling): (message: MidiMessage) => boolean {
  const start = bytesOf(template, filling);
  return (message) => {
    if (message.type !== "sysex" || start.length === 0) return false;
    const bytes = encode(message);
    return start.every((byte, index) => Number.isNaN(byte) || byte === bytes[index]);
  };
}
