module.exports = {
  about: "Moves the level up and down.",
  channels: 1,
  controls: {
    rate: { unit: "Hz", min: 0.1, max: 20, default: 5, about: "Waves a second" },
    depth: { min: 0, max: 1, default: 0.5, about: "How far the level falls" },
  },
  create({ rateHz, inputs: [input], outputs: [output], controls: { rate, depth } }) {
    const phase = new Float64Array(1);
    return (frames) => {
      for (let frame = 0; frame < frames; frame++) {
        output[frame] = input[frame] * (1 - (depth[0] * (1 - Math.cos(2 * Math.PI * phase[0]))) / 2);
        phase[0] = (phase[0] + rate[0] / rateHz) % 1;
      }
    };
  },
};
