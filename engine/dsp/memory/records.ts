/** Everything that the control thread and the mixer's own kernels share. Effects declare theirs beside their code. */
import { kernel, record } from "./layout.js";

/** Kernels work on at most this many frames at once, whatever the block, so that their buffers stay in cache. */
export const CHUNK_FRAMES = 64;
export const CHUNK_BYTES = CHUNK_FRAMES * 4;
/** What can be read from any place in a ring without wrapping: a chunk, and the neighbours that interpolate it. */
export const RING_READ_FRAMES = CHUNK_FRAMES + 16;
/** One chunk of it lies before the ring, and the rest after. */
export const RING_PADDING_FRAMES = 2 * CHUNK_FRAMES + RING_READ_FRAMES + 16;
/** Room on a tape for the chunk being written, for interpolation, and for a fade that ends between two chunks. */
export const TAPE_MARGIN_FRAMES = 4 * CHUNK_FRAMES;
/** The floats in a vector. */
export const LANES = 4;
export const ROOT_ADDRESS = 64;
/** Below this lie the root record and the kernels' scratch buffers. */
export const HEAP_ADDRESS = 65536;
export const MAX_MEMORY_PAGES = 32767;

export const Ramp = record("Ramp", { value: "f32", target: "f32", remainingFrames: "i32" });
export const Ring = record("Ring", { memory: "pointer", capacityFrames: "i32", position: "i32" });

/** Where a driver keeps its samples: planar and interleaved differ only in their strides. */
export const Ports = record("Ports", { samples: "pointer", channelStrideBytes: "i32", frameStrideBytes: "i32" });

export const Root = record("Root", {
  /** A `Batch` that waits to be applied, or 0. */
  mailbox: "pointer",
  appliedSerial: "i32",
  /** A list of `Step`s that ends with a null state. */
  program: "pointer",
  rampFrames: "i32",
  inputs: Ports,
  outputs: Ports,
  /** How far into the block the current chunk starts. */
  offsetFrames: "i32",
  /** How far into the chunk lies the piece that a host is running its inserts on. */
  pieceOffsetFrames: "i32",
  master: Ramp,
  /** Set by the audio thread when the outputs have been silent, so that they fade back in. */
  hasHadGap: "i32",
  loss: Ramp,
  masterStart: "f32",
  masterSlope: "f32",
  faults: "i32",
  /** How many have been mixed. Wraps round. */
  frames: "i32",
});

/** Followed by `count` `Write`s, which land together between two blocks. */
export const Batch = record("Batch", { serial: "i32", count: "i32" });
/** Added to `to` where `bits` is the address of a word to copy: how state moves house without missing a frame. */
export const COPY_FLAG = 1;
export const Write = record("Write", { to: "pointer", bits: "i32" });
export const Step = record("Step", { kernel: "i32", state: "pointer" });

export const Input = kernel("Input", "dsp/kernels/input", { channel: "i32", output: "pointer", faults: "f32" });
export const Output = kernel("Output", "dsp/kernels/output", { peak: "lanes", channel: "i32", source: "pointer" });
export const Loop = kernel("Loop", "dsp/kernels/loop", {
  samples: "pointer",
  lengthFrames: "i32",
  position: "i32",
  output: "pointer",
});

/** Keeps an input in a ring, at the place that `Root.frames` gives. */
export const RecordTap = kernel("RecordTap", "dsp/kernels/record-tap", {
  source: "pointer",
  ring: "pointer",
  capacityFrames: "i32",
});
/** Plays rings that another thread fills, in place of the first inputs. The counts wrap round. */
export const Player = kernel("Player", "dsp/kernels/player", {
  /** One after another, as are the chunks at `outputs`. */
  rings: "pointer",
  capacityFrames: "i32",
  channels: "i32",
  outputs: "pointer",
  /** For each channel, a `Live`. */
  live: "pointer",
  writtenFrames: "i32",
  readFrames: "i32",
  isWanted: "i32",
  level: Ramp,
  /** From the files at 0 to the live inputs at 1. */
  liveShare: Ramp,
});
export const Live = record("Live", { source: "pointer" });

/** The gain of a delayed feed has been applied by its delay line. */
export const Feed = record("Feed", { source: "pointer", gain: Ramp, isDelayed: "i32" });
/** With `isOnTop` it adds to what the output holds. */
export const Sum = kernel("Sum", "dsp/kernels/sum", {
  feeds: "pointer",
  count: "i32",
  output: "pointer",
  isOnTop: "i32",
});
export const Meter = kernel("Meter", "dsp/kernels/meter", { peak: "lanes", source: "pointer", channels: "i32" });

export const DelayLine = kernel("DelayLine", "dsp/kernels/delay", {
  source: "pointer",
  /** A `Ramp` to apply on the way in, or 0. */
  gain: "pointer",
  output: "pointer",
  ring: Ring,
  /** A larger ring to move into, when its memory differs from the present one's. */
  larger: Ring,
  recordedFrames: "i32",
  targetFrames: "i32",
  fromFrames: "i32",
  toFrames: "i32",
  fade: Ramp,
});

/** The weights of a fractional delay. Its neighbours are what `RING_READ_FRAMES` allows for. */
export const FIR_TAPS = 16;
export const Weights = record("Weights", { a: "lanes", b: "lanes", c: "lanes", d: "lanes" });
export const Fir = record("Fir", { weights: Weights, count: "i32", newestFrames: "i32" });
export const Aligner = kernel("Aligner", "dsp/kernels/aligner", {
  source: "pointer",
  output: "pointer",
  ring: Ring,
  wanted: Fir,
  isWantedNew: "i32",
  recordedFrames: "i32",
  from: Fir,
  to: Fir,
  fade: Ramp,
});
export const Capture = kernel("Capture", "dsp/kernels/capture", {
  left: "pointer",
  right: "pointer",
  ring: Ring,
  /** Wraps round. */
  writtenFrames: "i32",
});

/** One channel of a tape. */
export const Reel = record("Reel", {
  ring: Ring,
  /** A larger ring to move into, when its memory differs from the present one's. A negative position starts the move. */
  larger: Ring,
  unmovedFrames: "i32",
  movedOnset: Ramp,
  /** Fades in what is recorded, on a tape that starts in the middle of a sound. */
  onset: Ramp,
});
export const Tape = record("Tape", { left: Reel, right: Reel });
export const Head = record("Head", {
  targetFrames: "i32",
  targetFraction: "f32",
  /** The farthest that it glides. */
  glideFrames: "i32",
  /** The target that it is at, or on its way to; 0 before it has one. */
  aimFrames: "f64",
  nowFrames: "f64",
  glideSpeed: "f64",
  fromFrames: "f64",
  fade: Ramp,
});

/** A gain for each side. In mono only the left counts. */
export const Sides = record("Sides", { left: Ramp, right: Ramp });

/** The planar buffers of a bank's four channels. */
export const Quad = record("Quad", { a: "pointer", b: "pointer", c: "pointer", d: "pointer" });
export const Gather = kernel("Gather", "dsp/kernels/gather", { sources: Quad });
export const Scatter = kernel("Scatter", "dsp/kernels/scatter", { outputs: Quad });

/** A state-variable filter: `dry·x + band·(damping·bandpass) + low·lowpass`. */
export const Response = record("Response", {
  /** tan(π·frequency/rate) */
  tuning: "lanes",
  damping: "lanes",
  dry: "lanes",
  band: "lanes",
  low: "lanes",
});
export const FilterStage = record("FilterStage", {
  now: Response,
  target: Response,
  remainingFrames: "lanes",
  bandState: "lanes",
  lowState: "lanes",
  faults: "lanes",
});
export const Filters = kernel("Filters", "dsp/kernels/filters", { stages: "pointer", count: "i32" });

/** The first field of every effect. It works in place on `audio`: one chunk for each channel, back to back. */
export const EffectIo = record("EffectIo", {
  audio: "pointer",
  channels: "i32",
  /** All that the effect remembers of the signal. Zeroes are a valid start, which is how it is reset. */
  history: "pointer",
  historyBytes: "i32",
  /** Set by an effect that has given up, which is then bypassed for good. */
  hasFailed: "i32",
});

/** One instance of an effect, with the dry delay that stands in for it in bypass. */
export const Voice = record("Voice", {
  effect: Step,
  warmUpFrames: "i32",
  dryLeft: DelayLine,
  dryRight: DelayLine,
  level: Ramp,
});
export const Slot = kernel("Slot", "dsp/kernels/insert-slot", {
  audio: "pointer",
  current: "pointer",
  incoming: "pointer",
  wanted: "pointer",
  handover: Ramp,
  bypass: Ramp,
  faults: "f32",
});

/** The inserts that a host runs: a list like `Root.program`, of `Slot`s that work on `audio`. */
export const Chain = record("Chain", { audio: "pointer", program: "pointer" });
