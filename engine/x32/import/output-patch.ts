/** The desk's Out 1-16, as outputs of the same numbers. */
import { MAIN } from "../../show/schema/declarations.js";
import { OUTPUT_SOURCES, twoDigits } from "../file/channel-map.js";
import { delayMsOf, type Line, upTo } from "../file/line.js";
import type { Scene } from "../file/scene.js";
import { checkTap } from "./connect-sends.js";
import { INVERTER, type Tracks } from "./draft.js";
import type { Losses } from "./losses.js";
import { type DeskTap, NEAREST_TAPS } from "./sends.js";
import { type Channel, channelAt } from "./stereo-links.js";

const OUTPUTS = 16;
/** Monitor left, monitor right and talkback follow the mixes. */
const LAST_SOURCE = OUTPUT_SOURCES.length + 3;
const MAIN_RIGHT_SOURCE = 2;
/** +M makes an early tap follow the mute. */
const TAP_WORDS = ["IN/LC", "<-EQ", "EQ->", "PRE"].flatMap((tap) => [tap, `${tap}+M`]).concat("POST");

interface Output {
  readonly number: number;
  readonly channel: Channel;
  readonly isRight: boolean;
  readonly tapWord: string;
  readonly delayMs: number;
  readonly isInverted: boolean;
}

export const sourceOf = (line: Line): number => line.whole(0, LAST_SOURCE);

function outputsOf(scene: Scene, channels: readonly Channel[], losses: Losses): Output[] {
  return upTo(OUTPUTS).flatMap((number) => {
    const line = scene.line(`/outputs/main/${twoDigits(number)}`);
    const source = sourceOf(line);
    const position = OUTPUT_SOURCES[source - 1];
    const channel = position && channelAt(channels, position.id);
    const settings = {
      tapWord: line.choice(1, TAP_WORDS),
      delayMs: delayMsOf(scene.line(`${line.path}/delay`)),
      isInverted: line.words.length > 2 && line.isOn(2),
    };
    if (source > OUTPUT_SOURCES.length) losses.add("Monitor and talkback outputs are left out", `out${number}`);
    if (!channel) return [];
    return [{ number, channel, isRight: source === MAIN_RIGHT_SOURCE || position.id !== channel.id, ...settings }];
  });
}

/** The outputs of each track: one, or left and right. */
function patchesOf(outputs: readonly Output[], losses: Losses): Output[][] {
  const unused = new Set(outputs);
  const patches = outputs.flatMap((left) => {
    if (left.isRight) return [];
    const right = [...unused].find(({ channel, isRight }) => isRight && channel === left.channel);
    if (left.channel.isStereo && !right) return [];
    const patch = right ? [left, right] : [left];
    for (const output of patch) unused.delete(output);
    if (right && (["tapWord", "delayMs", "isInverted"] as const).some((key) => left[key] !== right[key])) {
      losses.add("Right outputs take the tap, delay and polarity of the left", `out${right.number}`);
    }
    return [patch];
  });
  for (const { number } of unused) losses.add("Outputs with one side of a stereo track are left out", `out${number}`);
  return patches;
}

/** Gives the extra tracks: one for each output that repeats a mix, or has its own tap, delay or polarity. */
export function connectOutputs(scene: Scene, channels: readonly Channel[], losses: Losses): Tracks {
  const outputs = outputsOf(scene, channels, losses);
  const extras: Tracks = new Map();
  for (const patch of patchesOf(outputs, losses)) {
    const { number, channel, tapWord, delayMs, isInverted } = patch[0] as Output;
    const output = patch.map((side) => side.number);
    channel.isPatched = true;
    if (!channel.track.output && tapWord === "POST" && delayMs === 0 && !isInverted) {
      channel.track.output = output;
      continue;
    }
    const id = `out${number}`;
    const tap = tapWord.replace("+M", "") as DeskTap;
    if (tap === tapWord && tap !== "POST") losses.add("Outputs tapped before the fader follow the mute", id);
    checkTap(channel, tap, losses.of(channel.id));
    channel.track.to.set(id, { level: 0, tap: NEAREST_TAPS[tap], on: true });
    extras.set(id, { delay: delayMs, inserts: isInverted ? [INVERTER] : [], to: new Map(), output });
  }
  const main = channelAt(channels, MAIN) as Channel;
  if (!main.isPatched) {
    const last = outputs.at(-1)?.number ?? 0;
    main.track.output = [last + 1, last + 2];
    losses.add("The main mix had no pair among Out 1-16, and is on spare outputs", main.track.output.join(" and "));
  }
  return extras;
}
