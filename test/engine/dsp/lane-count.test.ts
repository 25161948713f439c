import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { chooseLanes } from "../../../engine/dsp/lane-count.js";
import { oneTrack } from "../../rigs/engine/test-mixer.js";
import { scratch } from "../../rigs/files.js";
import { startConsole } from "../../rigs/processes/console.js";
import { lockstep, run } from "../../rigs/processes/launch.js";
import { describeWith } from "../../rigs/runner/requirements.js";
import { NEW_NODES } from "../../rigs/runner/system-packages.js";

const PROBE = ["--import", "tsx", "test/rigs/engine/lanes-probe.ts"];
const OPTIONS = "SSE3=1 AVX=1 AVX2=1 FMA3=1\n  --experimental-wasm-revectorize (enable 128 to 256 bit revectorization)";
const platform = ({ name = "AMD Ryzen 5 5600G", options = OPTIONS, ...rest } = {}) => ({
  arch: "x64",
  v8Version: "13.6.233.17-node.49",
  processorName: () => name,
  v8Options: () => options,
  ...rest,
});

describe("the choice", () => {
  test("is eight lanes for Node 24 on a processor with AVX2", () => {
    expect(chooseLanes(undefined, platform())).toEqual({ lanes: 8, isFused: true });
    expect(chooseLanes("", platform())).toEqual({ lanes: 8, isFused: true });
  });

  test.each([
    ["Node 22", { v8Version: "12.4.254.21-node.33" }],
    ["a V8 that has not been tested", { v8Version: "15.2.100.1-node.1" }],
    ["arm64", { arch: "arm64" }],
    ["a processor without AVX2", { options: OPTIONS.replace("AVX2=1", "AVX2=0") }],
    ["a V8 without the flag", { options: "AVX2=1" }],
    ["a Node that does not answer", { options: "" }],
    ["Rosetta", { name: "VirtualApple @ 2.50GHz" }],
    ["QEMU's emulation", { name: "QEMU TCG CPU version 2.5+" }],
  ])("is four lanes for %s", (_, differences) => {
    expect(chooseLanes(undefined, platform(differences))).toEqual({ lanes: 4, isFused: false });
  });

  test("follows LOCKSTEP_LANES, and never names a flag that V8 lacks", () => {
    expect(chooseLanes("4", platform())).toEqual({ lanes: 4, isFused: false });
    expect(chooseLanes("8", platform({ v8Version: "15.2.100.1" }))).toEqual({ lanes: 8, isFused: true });
    expect(chooseLanes("8", platform({ options: "AVX2=1" }))).toEqual({ lanes: 8, isFused: false });
  });
});

describe("the command", () => {
  const showFile = () => scratch()("show.yaml", oneTrack());

  test.each(["4", "8"])("bench says that %s lanes are in use", async (lanes) => {
    const { stdout, stderr } = await lockstep(["bench", showFile()], { LOCKSTEP_LANES: lanes });
    expect(stdout).toContain(`${lanes} channels at a time`);
    expect(stderr).toBe("");
  });

  test.each([["bench"], ["engine", "--driver", "none"]])("%s refuses a bad LOCKSTEP_LANES", async (name, ...flags) => {
    const env = { LOCKSTEP_LANES: "16", LOCKSTEP_HOME: scratch()() };
    const { code, stderr } = await lockstep([name, showFile(), ...flags], env);
    expect(code).not.toBe(0);
    expect(stderr).toContain('LOCKSTEP_LANES is "16", but must be 4 or 8.');
  });
});

describeWith(["newNodes"], "the sound", () => {
  const canFuse = () => /\bavx2\b/.test(readFileSync("/proc/cpuinfo", "utf8"));
  async function probe(node, lanes) {
    const { stdout, stderr } = await run(node, PROBE, { LOCKSTEP_LANES: lanes });
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  }

  let narrow;
  const expectSameAsNarrow = async (result, choice) => {
    narrow ??= await probe(process.execPath, "4");
    expect(result).toEqual({ ...narrow, ...choice });
  };

  test("of eight lanes on this Node is that of four, bit for bit", async () => {
    await expectSameAsNarrow(await probe(process.execPath, "8"), { lanes: 8, isFused: expect.any(Boolean) });
  });

  describe.each(Object.entries(NEW_NODES))("on Node %s", (_, node) => {
    test("is the same with four lanes", async () => {
      await expectSameAsNarrow(await probe(node, "4"), {});
    });

    test("comes from kernels in which V8 has fused all that it tried to", async () => {
      // V8 can lose parts of its trace when it writes to a pipe.
      const file = scratch()("trace");
      const traced = [node, "--trace-wasm-revectorize", "--wasm-num-compilation-tasks=0", ...PROBE];
      await run("sh", ["-c", '"$@" >"$0"', file, ...traced], { LOCKSTEP_LANES: "8" });
      const trace = readFileSync(file, "utf8");
      const gains = [...trace.matchAll(/Save: (\d+), cost: (\d+)/g)].map(([, save, cost]) => save - cost);
      expect(gains.length > 0).toBe(canFuse());
      expect(gains.filter((gain) => gain <= 0)).toEqual([]);
      expect(trace).not.toContain("Build tree failed");
    });

    test("reaches every track of the live demo, whose threads have to agree on the lanes", async () => {
      const running = await startConsole(["--driver", "none"], { TEST_NODE: node });
      for (const id of ["kick", "snare", "hats", "bass", "keys", "guitar", "lead", "main"]) {
        await running.reads(`/tracks/${id}/meter`, (db) => db > -30);
      }
      expect([await running.stop(), running.stderr]).toEqual([0, ""]);
    });

    test("is the same with the lanes that it chooses", async () => {
      await expectSameAsNarrow(await probe(node, ""), { lanes: canFuse() ? 8 : 4, isFused: canFuse() });
    });
  });
});
