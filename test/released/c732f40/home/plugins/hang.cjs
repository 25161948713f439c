// Hangs while its switch is on. It leaves a file beside itself to show that it has run.
module.exports = {
  about: "Hangs on request.",
  channels: 1,
  controls: { hang: { default: false } },
  create({ inputs: [input], outputs: [output], controls: { hang } }) {
    require("node:fs").writeFileSync(`${__dirname}/hang.ran`, "");
    return () => {
      while (hang[0]);
      output.set(input);
    };
  },
};
