/** The system's MIDI ports. @julusian/midi lists them and gives raw input bytes; easymidi writes the output. */
import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import type * as RtMidi from "@julusian/midi";
import type * as EasyMidi from "easymidi";
import type Koffi from "koffi";
import { fromEvent, interval, Observable, tap } from "rxjs";
import { causeOf, ignoreErrors, loadNative, prefixErrors, quoted, UserError } from "../../engine/remote.js";
import { encodeMidi, type MidiMessage } from "../protocols/midi.js";
import type { PortOpener } from "./port.js";
import { matchingOutput, type PortClaim } from "./port-names.js";

/** Neither library reports an unplugged port, so the list is polled. */
const POLL_MS = 400;
const SEQUENCER = "/dev/snd/seq";

export const hasMidi = (): boolean => process.platform !== "linux" || existsSync(SEQUENCER);

function rtMidi(): typeof RtMidi {
  // Checked first, because the library would also print its own error at every attempt.
  if (!hasMidi())
    throw new UserError(`this system has no ALSA sequencer (${SEQUENCER}). Load it with "sudo modprobe snd-seq".`);
  if (process.platform === "linux")
    prefixErrors(SEQUENCER, () => accessSync(SEQUENCER, constants.R_OK | constants.W_OK));
  return loadNative("@julusian/midi");
}

/** macOS gives identical units one name. They are numbered as easymidi numbers them. */
const numberDuplicates = (names: readonly string[]): string[] =>
  names.map((name, index) => name + (names.slice(0, index).filter((earlier) => earlier === name).length || ""));

/** On Windows, RtMidi prints a warning each time that it is asked for ports and finds none. */
function hasPorts(direction: "In" | "Out"): boolean {
  if (process.platform !== "win32") return true;
  const countPorts = (): number =>
    loadNative<typeof Koffi>("koffi").load("winmm.dll").func(`uint32_t midi${direction}GetNumDevs()`)();
  return ignoreErrors(countPorts) !== 0;
}

export const listMidiInputs = (): string[] => (hasPorts("In") ? numberDuplicates(rtMidi().Input.getPortNames()) : []);
export const listMidiOutputs = (): string[] =>
  hasPorts("Out") ? numberDuplicates(rtMidi().Output.getPortNames()) : [];

/** RtMidi has one error for every port that fails to open. The usual cause is that another program has the port. */
function tryOpen<T>(name: string, open: () => T): T {
  try {
    return open();
  } catch (error) {
    if (!causeOf(error).includes("Internal RtMidi error")) throw error;
    const advice = "Close any other program that uses it, such as a DAW.";
    throw new UserError(`${quoted(name)} is busy, or has just gone. ${advice}`);
  }
}

/** A unit replugged between two polls is listed as before. Only ALSA's own table shows the broken connection. */
function isConnected(name: string): boolean {
  const [address] = /\d+:\d+$/.exec(name) ?? [];
  const clients = ignoreErrors(() => readFileSync("/proc/asound/seq/clients", "utf8").split(/^Client /m)) ?? [];
  const connection = new RegExp(`Connected From:.* ${address}\\b`);
  return clients.some((client) => client.includes('"RtMidi Input') && connection.test(client));
}

/**
 * easymidi makes two native ports for each output, one only to list names, and frees neither; ALSA allows 64 in all.
 * Both ports call `getPortCount`, so that is wrapped to pass them to `onPort`.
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
  if (message.type === "sysex") return void output.send("sysex", encodeMidi(message));
  if (!("channel" in message)) return;
  const channel = message.channel as EasyMidi.Channel;
  if (message.type === "note") output.send("noteon", { ...message, channel });
  else if (message.type === "cc") output.send("cc", { ...message, channel });
  else if (message.type === "program") output.send("program", { ...message, channel });
  else if (message.type === "pressure") output.send("channel aftertouch", { pressure: message.value, channel });
  else output.send("pitch", { ...message, channel });
}

/** Opens a device's input, and its output if it has one. Unless `needsOutput`, that is left to other programs. */
export function openMidi(claim: PortClaim, needsOutput: () => boolean = () => true): PortOpener {
  return new Observable((subscriber) => {
    const nativePorts = new Set<RtMidi.Input | RtMidi.Output>();
    subscriber.add(() => {
      claim.held = undefined;
      for (const port of nativePorts) port.destroy();
    });
    const inputs = listMidiInputs();
    const name = claim.take(inputs);
    const findOutput = (): string | undefined => (needsOutput() ? matchingOutput(name, listMidiOutputs()) : undefined);
    const outputName = findOutput();
    const output =
      outputName === undefined
        ? undefined
        : tryOpen(outputName, () => openOutput(outputName, (port) => nativePorts.add(port)));
    // easymidi's own input is not used: it throws on a system-exclusive message that comes in pieces.
    const input = new (rtMidi().Input)();
    nativePorts.add(input);
    // System-exclusive messages and clock are wanted, and active sensing is not.
    input.ignoreTypes(false, false, true);
    // Ports are opened by index, which changes when any port comes or goes, our own output included.
    const index = listMidiInputs().indexOf(name);
    if (index >= 0) tryOpen(name, () => input.openPort(index));
    if (listMidiInputs()[index] !== name) throw new UserError("the list of ports changed while it was being opened.");

    const wasConnected = isConnected(name);
    const check = (): void => {
      if (wasConnected ? !isConnected(name) : !listMidiInputs().includes(name))
        throw new UserError("the port has gone. Check its cable.");
      if (!output && findOutput() !== undefined) throw new UserError("its output has appeared, so it is opened again.");
    };
    subscriber.add(
      interval(POLL_MS)
        .pipe(tap(check))
        .subscribe({ error: (error) => subscriber.error(error) }),
    );
    subscriber.next({
      bytes$: fromEvent(input, "message", (_seconds: number, bytes: number[]) => bytes),
      warning: claim.hasDuplicate(inputs)
        ? "it has the same name as another unit, so the two may change places if both are replugged."
        : undefined,
      isBlocked: () => false,
      send(message) {
        try {
          if (output) write(output, message);
        } catch (error) {
          subscriber.error(error);
        }
      },
    });
  });
}
