import { expect, test } from "vitest";
import { recorded, releasedFiles } from "./rig.js";

/** The values to try for a flag. A flag that is not listed gets "16", which will do as a number, a name and a path. */
const VALUES = {
  "--driver": ["auto", "jack", "portaudio", "none"],
  "--engine": ["127.0.0.1:1"],
  "--listen": ["0", "127.0.0.1:0"],
  "--rate": ["44100"],
  "--surface": ["mackie@midi:name", "mackie@serial:path:31250"],
};

/** Turns a flag as `--help` shows it, such as "--block <frames>", into arguments. */
function argumentsFor(usage) {
  const [flag, placeholder] = usage.split(" ");
  return placeholder ? (VALUES[flag] ?? ["16"]).flatMap((value) => [flag, value]) : [flag];
}

/** `--engine` and `--socket` exclude each other, so a command with both is tried once with each. */
const uses = Object.entries(recorded("commands")).flatMap(([command, { flags }]) => {
  const without = (flag) => flags.filter((usage) => !usage.startsWith(`${flag} `));
  if (without("--engine").length === flags.length) return [[command, flags]];
  return [
    [`${command} --engine`, without("--socket")],
    [`${command} --socket`, without("--engine")],
  ];
});

// The first flag that is not accepted is the one reported. A made-up flag at the end also keeps the command from running.
test.each(uses)("lockstep %s still accepts every released flag", async (use, flags) => {
  const [command] = use.split(" ");
  const { stderr } = await releasedFiles().lockstep(command, ...flags.flatMap(argumentsFor), "--made-up-flag");
  expect(stderr).toMatch(/^error: unknown option '--made-up-flag'/);
});

test("--help still lists every released command", async () => {
  const { stdout } = await releasedFiles().lockstep("--help");
  for (const command of Object.keys(recorded("commands"))) expect(stdout).toMatch(new RegExp(`^ +${command}\\b`, "m"));
});
