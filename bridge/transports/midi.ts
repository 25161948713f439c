/**
 * The system's MIDI ports. @julusian/midi lists them and gives raw input, which goes through the same parser as a
 * serial port's; easymidi writes the output. Its own input throws on a system-exclusive message that comes in pieces.
 */
import { existsSync } from "node:fs";
import type * as RtMidi from "@julusian/midi";
import type * as EasyMidi from "easymidi";
import { fromEvent, interval, Observable, tap } from "rxjs";
import { loadNative, quoted, suggestion, UserError } from "../../engine/remote.js";
import { encode, type MidiMessage } from "../protocols/midi.js";
import type { PortOpener } from "./port.js";

/** Neither library tells of an unplugged port, so the list is polled. */
const POLL_MS = 500;

function rtMidi(): typeof RtMidi {
  // Checked first, because the library would also print its own complaint at every try.
  if (process.platform === "linux" && !existsSync("/dev/snd/seq")) {
    throw new UserError('this system has no ALSA sequencer (/dev/snd/seq). Load it with "sudo modprobe snd-seq".');
  }
  return loadNative("@julusian/midi");
}

export function listMidiPorts(): { inputs: string[]; outputs: string[] } {
  const { Input, Output } = rtMidi();
  return { inputs: Input.getPortNames(), outputs: Output.getPortNames() };
}

/** Without the numbers that Windows puts before a name and ALSA after it, which change when a unit is replugged. */
const steadyName = (name: string): string => name.replace(/^\d+- | \d+:\d+$/g, "").toLowerCase();

/** `wanted` is a whole name, or any part that only one port has. */
export function findPort(wanted: string, names: readonly string[]): string {
  if (names.includes(wanted)) return wanted;
  const whole = names.filter((name) => steadyName(name) === steadyName(wanted));
  const matches = whole.length > 0 ? whole : names.filter((name) => steadyName(name).includes(steadyName(wanted)));
  const [match, ...others] = matches;
  if (match === undefined) {
    throw new UserError(
      `there is no MIDI port ${quoted(wanted)}.${suggestion(wanted, names)} Plug it in; "lockstep devices" lists the ports.`,
    );
  }
  if (others.length > 0)
    throw new UserError(`several MIDI ports match: ${matches.map(quoted).join(", ")}. Name one in full.`);
  return match;
}

/**
 * easymidi makes two native ports for each output, one only to list names, and frees neither; ALSA allows 64 in all.
 * Both call `getPortCount`, which is how they are caught here.
 */
function openOutput(name: string, onPort: (port: RtMidi.Output) => void): EasyMidi.Output {
  const { Output } = loadNative<typeof EasyMidi>("easymidi");
  const { prototype } = rtMidi().Output;
  const { getPortCount } = prototype;
  prototype.getPortCount = function (this: RtMidi.Output): number {
    onPort(this);
    return getPortCount.call(this);
  };
  try {
    return new Output(name);
  } finally {
    prototype.getPortCount = getPortCount;
  }
}

function write(output: EasyMidi.Output, message: MidiMessage): void {
  if (message.type === "sysex") {
    output.send("sysex", encode(message));
    return;
  }
  if (!("channel" in message)) return;
  const channel = message.channel as EasyMidi.Channel;
  if (message.type === "note") output.send("noteon", { ...message, channel });
  else if (message.type === "cc") output.send("cc", { ...message, channel });
  else if (message.type === "pressure") output.send("channel aftertouch", { pressure: message.value, channel });
  else output.send("pitch", { ...message, channel });
}

/** A device that is sent nothing need have no output port. */
export function openMidi(wanted: string, needsOutput = true): PortOpener {
  return new Observable((subscriber) => {
    const natives = new Set<RtMidi.Input | RtMidi.Output>();
    subscriber.add(() => {
      for (const port of natives) port.destroy();
    });
    const { inputs, outputs } = listMidiPorts();
    const name = findPort(wanted, inputs);
    const output = needsOutput
      ? openOutput(findPort(outputs.includes(name) ? name : wanted, outputs), (port) => natives.add(port))
      : undefined;
    const input = new (rtMidi().Input)();
    natives.add(input);
    // System-exclusive messages and clock are wanted, and active sensing is not.
    input.ignoreTypes(false, false, true);
    input.openPortByName(name);

    const stillThere = (): void => {
      if (!rtMidi().Input.getPortNames().includes(name)) throw new UserError("the port has gone. Check its cable.");
    };
    subscriber.add(
      interval(POLL_MS)
        .pipe(tap(stillThere))
        .subscribe({ error: (error) => subscriber.error(error) }),
    );
    subscriber.next({
      bytes$: fromEvent(input, "message", (_seconds: number, bytes: number[]) => bytes),
      isBlocked: () => false,
      send: (message) => output && write(output, message),
    });
  });
}
