import { expect, test } from "vitest";
import { startJack } from "../../rigs/jack.js";
import { describeWith } from "../../rigs/needs.js";
import { launch } from "../../rigs/processes.js";

const probe = (driver, seconds, env) =>
  launch(process.execPath, ["--import", "tsx", "test/rigs/heap-probe.ts", driver, seconds], env);

async function reportOf(running) {
  await running.ended;
  return JSON.parse(running.stdout);
}

describeWith(["jack"], "the audio thread under JACK", () => {
  test("field fault 18: five minutes of audio with faders moving cause no garbage collection", async () => {
    const jack = await startJack({ period: 64 });
    const running = probe("jack", 300, jack.env);
    await running.printed(/running/);
    // A freewheeling server runs the same cycles as fast as they will go.
    await jack.command("jack_freewheel", "y");
    const { garbageCollections, grownBytes, blocks } = await reportOf(running);
    expect(garbageCollections).toBe(0);
    // The smallest object takes 16 bytes. What little the heap grows by is V8's compiled code.
    expect(grownBytes / blocks).toBeLessThan(4);
  });
});

test("with no device the audio thread keeps time, and collects no garbage", async () => {
  expect(await reportOf(probe("none", 2))).toMatchObject({ garbageCollections: 0 });
});
