/** Makes a wiring into the firmware's table. */
import { createHash } from "node:crypto";
import { BOARDS, CHIP_PINS, type Pin, type Wiring } from "../../../surface-config/index.js";
import { buttonOf, encoderOf, ledOf, meterOf, type PartOf, partsOf, potOf } from "../common/part-states.js";
import { STAMP_BYTES } from "../logic/link.js";
import {
  ADDRESSES,
  type Fields,
  LISTS,
  type ListName,
  type PinPlace,
  RECORDS,
  type RecordName,
  WORD_BYTES,
} from "./layout.js";
import { compareOf, type PinUses, placeOf, settingsOf } from "./registers.js";

export interface Table {
  readonly bytes: Uint8Array;
  /** What a board answers that has this table. Each byte has seven bits. */
  readonly stamp: readonly number[];
}

type Entry<Name extends RecordName> = Fields<Name> & { readonly pins?: readonly PinPlace[] };

class Words {
  readonly all: number[] = Array(1 + RECORDS.Table.length).fill(0);

  get nextAddress(): number {
    return ADDRESSES.TABLE_AT + this.all.length * WORD_BYTES;
  }

  /** Each of these returns the address of what it added. */
  reserve(bytes: number): number {
    const address = this.nextAddress;
    this.all.push(...Array(Math.ceil(bytes / WORD_BYTES)).fill(0));
    return address;
  }

  list<Name extends RecordName>(name: Name, entries: readonly Entry<Name>[]): number {
    return entries.reduceRight((next, entry) => {
      const address = this.nextAddress;
      this.all.push(next, ...wordsOf(name, entry), ...(entry.pins ?? []).flat());
      return address;
    }, 0);
  }
}

const wordsOf = <Name extends RecordName>(name: Name, fields: Fields<Name>): number[] =>
  RECORDS[name].map((field) => fields[field as keyof Fields<Name>]);

function usesOf({ parts, chips, statusLed }: Wiring): PinUses {
  const dimmed = partsOf("meter", parts).flatMap(({ pins }) => (pins.length === 1 ? pins : []));
  const pinsOf = (...kinds: string[]): Pin[] => parts.flatMap(({ kind, pins }) => (kinds.includes(kind) ? pins : []));
  const toChips = chips.flatMap((chip) => ("select" in chip ? chip.select : [chip.data, chip.clock, chip.latch]));
  const driven = [...pinsOf("led", "meter"), ...toChips, ...(statusLed ? [statusLed] : [])];
  return { pulledUp: pinsOf("button", "encoder"), driven: driven.filter(({ chip }) => !chip), dimmed };
}

export function tableOf(wiring: Wiring): Table {
  const { parts, chips, statusLed, deviceId, baud } = wiring;
  const board = BOARDS[wiring.board];
  const words = new Words();
  const chains = chips
    .filter((chip) => "count" in chip)
    .map((chain) => ({ ...chain, bytes: words.reserve(chain.count) }));

  const input = (pin: Pin): PinPlace => placeOf(board, pin, "read");
  const output = (pin: Pin): PinPlace => {
    const chain = chains.find(({ name }) => name === pin.chip);
    if (!chain) return placeOf(board, pin, "write");
    return [ADDRESSES.SHIFTED + chain.bytes + Math.floor(pin.number / CHIP_PINS), 1 << (pin.number % CHIP_PINS)];
  };
  const source = ({ chip, number }: Pin): Pick<Entry<"Pot">, "channel" | "input" | "pins"> => {
    const multiplexer = chips.filter((each) => "select" in each).find(({ name }) => name === chip);
    const channel = (multiplexer?.common.number ?? number) - board.firstAnalog;
    return { channel, input: multiplexer ? number : -1, pins: multiplexer?.select.map(output) };
  };
  const isStatus = ({ pins }: { pins: readonly Pin[] }): boolean => pins[0]?.name === statusLed?.name;
  const leds = partsOf("led", parts);
  const statusOnly = statusLed && !leds.some(isStatus) ? [{ pins: [statusLed], wire: undefined }] : [];

  const light = (part: PartOf<"meter">): Pick<Entry<"Meter">, "compare" | "pins"> =>
    part.pins.length === 1
      ? { compare: compareOf(board, part.pins[0] as Pin) }
      : { compare: 0, pins: part.pins.map(output) };

  const entries: { [Name in ListName]: Entry<Name>[] } = {
    Pot: partsOf("pot", parts).map((part) => ({ ...potOf(part), ...source(part.pins[0] as Pin) })),
    Button: partsOf("button", parts).map((part) => ({ ...buttonOf(part), pins: part.pins.map(input) })),
    Encoder: partsOf("encoder", parts).map((part) => ({ ...encoderOf(part), pins: part.pins.map(input) })),
    Led: [...leds, ...statusOnly].map((led) => ({
      ...ledOf(led),
      isStatus: +isStatus(led),
      pins: led.pins.map(output),
    })),
    Meter: partsOf("meter", parts).map((part) => ({ ...meterOf(part), ...light(part) })),
    Chain: chains.map((chain) => ({ ...chain, pins: [chain.data, chain.clock, chain.latch].map(output) })),
    Setting: settingsOf(board, usesOf(wiring), baud).map(([register, value]) => ({ register, value })),
  };
  const firstOf = <Name extends ListName>(name: Name): [Name, number] => [name, words.list(name, entries[name])];
  const lists = Object.fromEntries(LISTS.map(firstOf)) as Record<ListName, number>;

  const digest = createHash("sha256").update([wiring.board, deviceId, words.all].join()).digest();
  const stamp = Buffer.from(digest.subarray(0, STAMP_BYTES).map((byte) => byte & 0x7f));
  const length = words.all.length * WORD_BYTES;
  const header = { ...lists, length, deviceId, stampHigh: stamp.readUInt16BE(0), stampLow: stamp.readUInt16BE(2) };
  const all = words.all.toSpliced(1, RECORDS.Table.length, ...wordsOf("Table", header));
  return { bytes: Uint8Array.from(all.flatMap((word) => [word, word >> 8])), stamp: [...stamp] };
}
