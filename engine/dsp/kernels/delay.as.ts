// A delay whose length can change without a click or a gap: it stays at the old length until it has recorded
// enough for the new one, and then crossfades.
import { CHUNK_FRAMES, DelayLine, Ramp } from "shared";
import { copy, ringAddress, writeRing } from "../primitives/buffer.as";
import { advanceRamp, amplify, crossfade, startRamp } from "../primitives/ramp.as";

function moveToLargerRing(line: DelayLine): void {
  const keptFrames = max(line.fromFrames, line.toFrames);
  line.larger.position = 0;
  for (let ago = keptFrames; ago > 0; ago -= CHUNK_FRAMES) {
    writeRing(line.larger, ringAddress(line.ring, ago), min(ago, CHUNK_FRAMES));
  }
  line.ring.memory = line.larger.memory;
  line.ring.capacityFrames = line.larger.capacityFrames;
  line.ring.position = line.larger.position;
  line.recordedFrames = keptFrames;
}

export function process(line: DelayLine, frames: i32): void {
  if (line.larger.memory !== line.ring.memory) moveToLargerRing(line);
  const fade = line.fade;
  if (fade.remainingFrames === 0) {
    line.fromFrames = line.toFrames;
    if (line.targetFrames !== line.toFrames && line.targetFrames <= line.recordedFrames) {
      line.toFrames = line.targetFrames;
      startRamp(fade, 0, 1);
    }
  }
  if (line.gain !== 0) amplify(line.output, line.source, Ramp.at(line.gain), frames);
  writeRing(line.ring, line.gain !== 0 ? line.output : line.source, frames);
  line.recordedFrames = min(line.recordedFrames + frames, line.ring.capacityFrames);

  const to = ringAddress(line.ring, line.toFrames + frames);
  if (fade.remainingFrames === 0) {
    copy(line.output, to, frames);
  } else {
    const start = fade.value;
    crossfade(
      line.output,
      ringAddress(line.ring, line.fromFrames + frames),
      to,
      start,
      advanceRamp(fade, frames),
      frames,
    );
  }
}
