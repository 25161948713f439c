/** Encodes a wiring as the table that the firmware reads. */
import { createHash } from "node:crypto";
import { BOARDS, CHIP_PINS, type Pin, type Wiring } from "../../../surface-config/index.js";
import { buttonState, encoderState, ledState, meterState, type PartOf, partsOf, potState } from "../common/parts.js";
import { WIRING_ID_BYTES } from "../logic/protocol.js";
import { ADDRESSES, LISTS, type ListName, type PinRegister, RECORDS, type RecordName, WORD_BYTES } from "./layout.js";
import { type PinUses, pinRegister, pwmRegister, registerSettings } from "./registers.js";

interface WiringTable {
  readonly bytes: Uint8Array;
  /** A hash of the table, with which the board answers a greeting. Each byte has seven bits. */
  readonly wiringId: readonly number[];
}

type Fields<Name extends RecordName> = Record<(typeof RECORDS)[Name][number], number>;
type Entry<Name extends RecordName> = Fields<Name> & { readonly pins?: readonly PinRegister[] };

class TableWriter {
  readonly words: number[] = Array(1 + RECORDS.Table.length).fill(0);

  get nextAddress(): number {
    return ADDRESSES.TABLE_AT + this.words.length * WORD_BYTES;
  }

  /** Adds zeroed bytes, and returns their address. */
  reserve(bytes: number): number {
    const address = this.nextAddress;
    this.words.push(...Array(Math.ceil(bytes / WORD_BYTES)).fill(0));
    return address;
  }

  /** Adds a linked list, and returns the address of its first record, or 0 if it is empty. */
  list<Name extends RecordName>(name: Name, entries: readonly Entry<Name>[]): number {
    return entries.reduceRight((next, entry) => {
      const address = this.nextAddress;
      this.words.push(next, ...wordsOf(name, entry), ...(entry.pins ?? []).flat());
      return address;
    }, 0);
  }
}

const wordsOf = <Name extends RecordName>(name: Name, fields: Fields<Name>): number[] =>
  RECORDS[name].map((field) => fields[field as keyof Fields<Name>]);

function pinUses({ parts, chips, statusLed }: Wiring): PinUses {
  const dimmed = partsOf("meter", parts).flatMap(({ pins }) => (pins.length === 1 ? pins : []));
  const pinsOf = (...kinds: string[]): Pin[] => parts.flatMap(({ kind, pins }) => (kinds.includes(kind) ? pins : []));
  const chipPins = chips.flatMap((chip) => ("select" in chip ? chip.select : [chip.data, chip.clock, chip.latch]));
  const driven = [...pinsOf("led", "meter"), ...chipPins, ...(statusLed ? [statusLed] : [])];
  return { pulledUp: pinsOf("button", "encoder"), driven: driven.filter(({ chip }) => !chip), dimmed };
}

export function buildWiringTable(wiring: Wiring): WiringTable {
  const { parts, chips, statusLed, deviceId, baud } = wiring;
  const board = BOARDS[wiring.board];
  const writer = new TableWriter();
  const chains = chips
    .filter((chip) => "count" in chip)
    .map((chain) => ({ ...chain, bytes: writer.reserve(chain.count) }));

  const input = (pin: Pin): PinRegister => pinRegister(board, pin, "read");
  const output = (pin: Pin): PinRegister => {
    const chain = chains.find(({ name }) => name === pin.chip);
    if (!chain) return pinRegister(board, pin, "write");
    return [ADDRESSES.SHIFTED + chain.bytes + Math.floor(pin.number / CHIP_PINS), 1 << (pin.number % CHIP_PINS)];
  };
  const analogSource = ({ chip, number }: Pin): Pick<Entry<"Pot">, "channel" | "input" | "pins"> => {
    const multiplexer = chips.filter((each) => "select" in each).find(({ name }) => name === chip);
    const channel = (multiplexer?.common.number ?? number) - board.firstAnalog;
    return { channel, input: multiplexer ? number : -1, pins: multiplexer?.select.map(output) };
  };
  const isStatus = ({ pins }: { pins: readonly Pin[] }): boolean => pins[0]?.name === statusLed?.name;
  const leds = partsOf("led", parts);
  const statusOnly = statusLed && !leds.some(isStatus) ? [{ pins: [statusLed], midi: undefined }] : [];

  const meterOutput = (part: PartOf<"meter">): Pick<Entry<"Meter">, "compare" | "pins"> =>
    part.pins.length === 1
      ? { compare: pwmRegister(board, part.pins[0] as Pin) }
      : { compare: 0, pins: part.pins.map(output) };

  const entries: { [Name in ListName]: Entry<Name>[] } = {
    Pot: partsOf("pot", parts).map((part) => ({ ...potState(part), ...analogSource(part.pins[0] as Pin) })),
    Button: partsOf("button", parts).map((part) => ({ ...buttonState(part), pins: part.pins.map(input) })),
    Encoder: partsOf("encoder", parts).map((part) => ({ ...encoderState(part), pins: part.pins.map(input) })),
    Led: [...leds, ...statusOnly].map((led) => ({
      ...ledState(led),
      isStatus: +isStatus(led),
      pins: led.pins.map(output),
    })),
    Meter: partsOf("meter", parts).map((part) => ({ ...meterState(part), ...meterOutput(part) })),
    ShiftChain: chains.map((chain) => ({ ...chain, pins: [chain.data, chain.clock, chain.latch].map(output) })),
    Setting: registerSettings(board, pinUses(wiring), baud).map(([register, value]) => ({ register, value })),
  };
  const addList = <Name extends ListName>(name: Name): [Name, number] => [name, writer.list(name, entries[name])];
  const lists = Object.fromEntries(LISTS.map(addList)) as Record<ListName, number>;

  const digest = createHash("sha256").update([wiring.board, deviceId, writer.words].join()).digest();
  const wiringId = Buffer.from(digest.subarray(0, WIRING_ID_BYTES).map((byte) => byte & 0x7f));
  const length = writer.words.length * WORD_BYTES;
  const header = { ...lists, length, deviceId, idHigh: wiringId.readUInt16BE(0), idLow: wiringId.readUInt16BE(2) };
  const all = writer.words.toSpliced(1, RECORDS.Table.length, ...wordsOf("Table", header));
  return { bytes: Uint8Array.from(all.flatMap((word) => [word, word >> 8])), wiringId: [...wiringId] };
}
