import { ownProcess } from "./native.js";

const MONOTONIC = 0;
const SECOND_NS = 1_000_000_000;

/** Returns a function that fills `time` with `[seconds, high word of seconds, nanoseconds, padding]`. */
function clockReader(): (time: Int32Array) => void {
  try {
    const getTime = ownProcess().func("int uv_clock_gettime(int, void*)");
    return (time) => getTime(MONOTONIC, time);
  } catch {
    // The fallback before Node 20.3, or without koffi. It allocates until V8 has optimised it.
    return (time) => {
      const now = process.hrtime();
      time[0] = now[0];
      time[2] = now[1];
    };
  }
}

/** Returns a function that gives the nanoseconds since its last call, at most two seconds. */
export function createStopwatch(): () => number {
  // Only small integers are used, because V8 allocates any other number on the heap.
  const read = clockReader();
  const time = new Int32Array(new SharedArrayBuffer(16));
  let seconds = 0;
  let nanoseconds = 0;
  const lap = (): number => {
    read(time);
    const wholeSeconds = (time[0] ?? 0) - seconds;
    const restNs = (time[2] ?? 0) - nanoseconds;
    seconds = time[0] ?? 0;
    nanoseconds = time[2] ?? 0;
    return wholeSeconds > 1 ? 2 * SECOND_NS : wholeSeconds * SECOND_NS + restNs;
  };
  lap();
  return lap;
}
