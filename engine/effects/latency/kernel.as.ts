import { CHUNK_BYTES, Latency } from "shared";

export function process(latency: Latency, frames: i32): void {
  const length = latency.lengthFrames;
  if (length === 0) return;
  for (let channel = 0; channel < latency.io.channels; channel++) {
    const history = latency.io.history + channel * length * 4;
    let position = latency.position;
    for (let at = latency.io.audio + channel * CHUNK_BYTES, end = at + frames * 4; at < end; at += 4) {
      const oldest = load<f32>(history + position * 4);
      store<f32>(history + position * 4, load<f32>(at));
      store<f32>(at, oldest);
      position = position + 1 < length ? position + 1 : 0;
    }
  }
  latency.position = (latency.position + frames) % length;
}
