/** Runs shows through the real mixer, in this process. */
import { stringify } from "yaml";
import { InlineAnalyser } from "../../../engine/align/analyser.js";
import { LiveAlignment } from "../../../engine/align/live.js";
import { OfflineMixer } from "../../../engine/offline/offline-mixer.js";
import { valueAt } from "../../../engine/params/taper.js";
import { currentValue } from "../../../engine/session/addresses/parameters.js";
import { Session } from "../../../engine/session/session.js";
import { parseShow } from "../../../engine/show/load.js";
import { YamlFile } from "../../../engine/yaml/yaml-file.js";
import { frames, RATE } from "../audio/signals.js";

/** Parses a show from YAML text, or from an object with the same keys. */
export const showOf = (source, rate = RATE) =>
  parseShow(new YamlFile("show.yaml", typeof source === "string" ? source : stringify(source)), rate);

export const treeOf = (source, rate = RATE, note = undefined) => new Session(showOf(source, rate), rate, note);

/** The current value at an address. */
export const valueIn = (tree, address) => currentValue(tree.find(address));

/** A session with no mixer. `notes` collects what it logs. */
export function sessionOf(source) {
  const notes = [];
  const tree = treeOf(source, RATE, (note) => notes.push(note));
  return {
    tree,
    notes,
    set: (address, value = 1) => tree.set(address, value),
    get: (address) => valueIn(tree, address),
  };
}

/** A value at one end of a parameter's range that is not its default. */
export const changedValue = (spec) => (spec.default === valueAt(spec, 1) ? valueAt(spec, 0) : valueAt(spec, 1));

export class TestMixer extends OfflineMixer {
  constructor(show, inputs = 1, { block = 64, rate = RATE, ...options } = {}) {
    const notes = [];
    super(
      treeOf(show, rate, (message) => notes.push(message)),
      inputs,
      block,
      options,
    );
    this.block = block;
    this.notes = notes;
    this.alignment = new LiveAlignment(this.mixer, new InlineAnalyser(), (message) => this.notes.push(message));
  }

  read = (address) => valueIn(this.mixer.tree, address);

  /** Takes one array for each input and gives one for each output. Events are `[seconds, address, value]`. */
  run(inputs, events = []) {
    const { length } = inputs[0];
    const count = this.mixer.outputs.buffer.channels;
    const outputs = Array.from({ length: count }, () => new Float32Array(length));
    const waiting = [...events];
    for (let start = 0; start < length; start += this.block) {
      while (waiting.length > 0 && frames(waiting[0][0]) <= start) {
        const [seconds, address, value] = waiting.shift();
        this.mixer.set(address, value, seconds);
      }
      this.mixer.commit();
      this.alignment.poll();
      const size = Math.min(this.block, length - start);
      inputs.forEach((input, channel) => {
        for (let frame = 0; frame < size; frame++) this.input[frame * inputs.length + channel] = input[start + frame];
      });
      this.process(size);
      outputs.forEach((output, channel) => {
        for (let frame = 0; frame < size; frame++) output[start + frame] = this.output[frame * count + channel];
      });
    }
    return outputs;
  }
}

export const mix = (show, inputs, { events, ...options } = {}) =>
  new TestMixer(show, inputs.length, options).run(inputs, events);

/** One mono track from input 1 to output 1. */
export const oneTrack = (settings = {}) => ({ tracks: { a: { input: 1, output: 1, ...settings } } });
/** Runs `input` through one mono track with these settings. */
export const through = (settings, input, options) => mix(oneTrack(settings), [input], options)[0];
export const throughInsert = (insert, input, options) => through({ inserts: [insert] }, input, options);

/** One stereo track from inputs 1 and 2 to outputs 1 and 2, with these inserts. */
export const stereoTrack = (...inserts) => oneTrack({ input: [1, 2], output: [1, 2], inserts });

/** Runs a mono input through an insert on a stereo track, and returns left and right. */
export const monoToStereo = (insert, input, options) =>
  mix(oneTrack({ output: [1, 2], inserts: [insert] }), [input], options);

/** A channel that reaches the output twice: directly, and through a bus with these inserts. */
export const parallelPaths = (...inserts) => ({
  tracks: { a: { input: 1, to: ["main", "bus"] }, bus: { inserts, to: ["main"] }, main: { output: 1 } },
});

/** Like `parallelPaths`, but the direct path is inverted, so the output is silent when both are in step. */
export const nullingPaths = (...inserts) => ({
  tracks: {
    a: { input: 1, to: ["bus"] },
    inverted: { input: 1, polarity: true, to: ["main"] },
    bus: { inserts, to: ["main"] },
    main: { output: 1 },
  },
});

/** An insert that only adds latency. */
export const latent = (samples, id = "latency") => ({ type: "latency", id, samples });
