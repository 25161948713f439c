/** The source text of custom plug-ins for tests. */

export const plugin = (run, controls = "{}") =>
  `module.exports = { controls: ${controls}, create: ({ inputs: [input], outputs: [output], controls, latency }) => ${run} };`;

/** Halves the level, and throws once `blow` is switched on. */
export const FUSE = plugin(
  `(frames) => {
    if (controls.blow[0]) throw new Error("it blew");
    for (let frame = 0; frame < frames; frame++) output[frame] = input[frame] / 2;
  }`,
  "{ blow: { default: false } }",
);

/** Delays by the number of frames in its `lag` control, and reports that as its latency. */
export const DELAYER = plugin(
  `{
    const past = new Float32Array(4096);
    let now = 0;
    return (frames) => {
      latency[0] = controls.lag[0];
      for (let frame = 0; frame < frames; frame++, now++) {
        past[now & 4095] = input[frame];
        output[frame] = past[(now - latency[0]) & 4095];
      }
    };
  }`,
  "{ lag: { max: 4000, default: 100, step: 1 } }",
);

/** AssemblyScript that swaps the sides, and scales them. */
export const SWAPPER = `
  const PORTS = memory.data(4 * (4 * 64 + 2), 16);
  export function describe(): usize {
    return changetype<usize>(String.UTF8.encode('{"channels": 2, "controls": {"Level": {"default": 1}}}', true));
  }
  export function create(rateHz: i32): usize { return PORTS; }
  export function process(frames: i32): void {
    const level = load<f32>(PORTS, 4 * 257);
    for (let at = PORTS; at < PORTS + 4 * frames; at += 4) {
      store<f32>(at, level * load<f32>(at, 256), 512);
      store<f32>(at, level * load<f32>(at), 768);
    }
  }`;

/** Passes its input, and holds the audio thread for 300 ms each time that `stall` is changed. */
export const STALLER = plugin(
  `{
    const never = new Int32Array(new SharedArrayBuffer(4));
    let seen = 0;
    return (frames) => {
      if (controls.stall[0] !== seen) Atomics.wait(never, 0, 0, 300);
      seen = controls.stall[0];
      output.set(input);
    };
  }`,
  "{ stall: { default: false } }",
);
