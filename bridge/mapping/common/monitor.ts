/** Says what each incoming message is, which control sent it, and what it did. */
import type { SchedulerLike } from "rxjs";
import { printable } from "../../../engine/remote.js";
import { carriersOf, inputsOf, labelOf, type Profile, wireName } from "../../../surface-config/index.js";
import { hexOf, type MidiMessage } from "../../protocols/midi.js";
import type { Reading } from "../../protocols/wires.js";

/** Clock would bury everything else. */
const CLOCK_REPEAT_MS = 10_000;
const MAX_HEX_CHARACTERS = 72;

/** A message's bytes, and the same in the words of a profile. */
export function describe(message: MidiMessage, readings: readonly Reading[]): string {
  const hex = hexOf(message);
  const { wire, value } = readings.at(-1) ?? {};
  if (wire) return `${hex.padEnd(8)}  ${wireName(wire)}${wire.kind === "program" ? "" : ` = ${value}`}`;
  const cut = hex.length > MAX_HEX_CHARACTERS ? `${hex.slice(0, MAX_HEX_CHARACTERS)}…` : hex;
  return message.type === "other" ? cut : `${cut.padEnd(8)}  ${message.type}`;
}

export class Monitor {
  private readonly senders = new Map<string, string>();
  private effects?: string[];
  private clockToldMs = -Infinity;

  constructor(
    private readonly profile: Profile,
    private readonly print: (line: string) => void,
    private readonly clock: SchedulerLike,
  ) {
    for (const binding of profile.bindings) {
      for (const wire of inputsOf(binding.control)) {
        for (const carrier of carriersOf(wire)) this.senders.set(wireName(carrier), "part of an NRPN");
        for (const own of wire.kind === "cc14" ? carriersOf(wire) : [wire])
          this.senders.set(wireName(own), labelOf(binding));
      }
    }
  }

  /** What happens later than its message, such as half a 14-bit pair timing out, gets a line of its own. */
  readonly tell = (what: string): void => {
    if (this.effects) this.effects.push(what);
    else this.print(printable(`→ ${what}`));
  };

  /** Prints one line for the message, once `deliver` has done all that it does. */
  watch(message: MidiMessage, readings: readonly Reading[], deliver: () => void): void {
    const effects: string[] = [];
    this.effects = effects;
    deliver();
    this.effects = undefined;
    if (message.type === "clock") {
      if (this.clock.now() - this.clockToldMs < CLOCK_REPEAT_MS) return;
      this.clockToldMs = this.clock.now();
      this.print(
        `${describe(message, readings)}${this.profile.followClock ? " → /tempo" : ", not followed"} (shown every 10 s)`,
      );
      return;
    }
    const sender = readings.map(({ wire }) => this.senders.get(wireName(wire))).findLast(Boolean);
    // A target that is itself the address would be said twice.
    const said = effects.filter((effect, index) => !effects[index + 1]?.startsWith(`${effect} `));
    const source = sender ?? (said.length > 0 ? "scenePrograms" : "not mapped");
    this.print(printable([`${describe(message, readings)}: ${source}`, ...said].join(" → ")));
  }
}
