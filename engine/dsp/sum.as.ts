// Adds up feeds, each with its own gain. Trim, polarity, fader, pan, mute and send level all end up in those gains.
import { Feed, Sum } from "shared";
import { advance, firstValues } from "./ramp.as";
import { add, mad, splat } from "./vector.as";

/** As many frames as fit in registers. */
const PASS_BYTES: i32 = 128;

function isPlain(feed: Feed): bool {
  return (feed.gain.remainingFrames | feed.isDelayed) === 0;
}

/** Writes one pass of the sum of the feeds that are neither moving nor delayed. Returns whether there are others. */
function sumPlain(first: usize, end: usize, output: usize, offset: i32): bool {
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  let hasOthers = false;
  for (let at = first; at < end; at += Feed.BYTES) {
    const feed = Feed.at(at);
    if (!isPlain(feed)) {
      hasOthers = true;
    } else if (load<i32>(feed.gain.valueAddress) !== 0) {
      const gain = v128.load32_splat(feed.gain.valueAddress);
      const source = feed.source + offset;
      a = mad(gain, v128.load(source), a);
      b = mad(gain, v128.load(source, 16), b);
      c = mad(gain, v128.load(source, 32), c);
      d = mad(gain, v128.load(source, 48), d);
      e = mad(gain, v128.load(source, 64), e);
      f = mad(gain, v128.load(source, 80), f);
      g = mad(gain, v128.load(source, 96), g);
      h = mad(gain, v128.load(source, 112), h);
    }
  }
  const to = output + offset;
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
  v128.store(to, e, 64);
  v128.store(to, f, 80);
  v128.store(to, g, 96);
  v128.store(to, h, 112);
  return hasOthers;
}

function addOther(feed: Feed, output: usize, frames: i32): void {
  const source = feed.source;
  const start: f32 = feed.isDelayed ? 1 : feed.gain.value;
  const slope: f32 = feed.isDelayed ? 0 : advance(feed.gain, frames);
  const stride = splat(8 * slope);
  let even = firstValues(start, slope);
  let odd = add(even, splat(4 * slope));
  for (let at = 0; at < frames * 4; at += 32) {
    v128.store(output + at, mad(even, v128.load(source + at), v128.load(output + at)));
    v128.store(output + at, mad(odd, v128.load(source + at, 16), v128.load(output + at, 16)), 16);
    even = add(even, stride);
    odd = add(odd, stride);
  }
}

export function process(sum: Sum, frames: i32): void {
  const first = sum.feeds;
  const end = first + sum.count * Feed.BYTES;
  const output = sum.output;
  let hasOthers = false;
  for (let offset = 0; offset < frames * 4; offset += PASS_BYTES) hasOthers = sumPlain(first, end, output, offset);
  if (!hasOthers) return;
  for (let at = first; at < end; at += Feed.BYTES) {
    if (!isPlain(Feed.at(at))) addOther(Feed.at(at), output, frames);
  }
}
