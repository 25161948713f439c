import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { peakDb, tone } from "../rigs/audio/signals.js";
import { oneTrack } from "../rigs/engine/test-mixer.js";
import { readRawFloats, scratch } from "../rigs/files.js";
import { runInVm } from "../rigs/platforms/virtual-machine.js";
import { describeWith } from "../rigs/runner/requirements.js";
import { MackieUnit } from "../rigs/surfaces/mackie-unit.js";

describeWith(["vm", "portaudio"], "ALSA, in a virtual machine", () => {
  test("a surface on a real MIDI port controls a real sound card, survives a replug, and leaks no ALSA client", {
    timeout: 600_000,
  }, async () => {
    const path = scratch();
    path("show.yaml", oneTrack({ name: "Tone", input: [1, 2], output: [1, 2] }));
    const stereo = Float32Array.from([...tone(1000, -12, 20)].flatMap((sample) => [sample, sample]));
    writeFileSync(path("tone.raw"), stereo);
    const log = await runInVm(path, new URL("alsa.sh", import.meta.url));
    expect(log).toMatch(
      /ALSA: Loopback.*VirMIDI 0-0.*(repainted after a replug.*){2}under a new name.*heard clock as 248.*opened 200 times, leaking 0 clients.*exit code 0/s,
    );
    expect(log).toMatch(/hw:1,0\)" does not run at 44100 Hz. Choose --rate from .*48000/);
    expect(log).toMatch(/hw:1,0\)" is busy: lockstep engine \(process \d+\) is using it/);
    expect(log.match(/^ready/gm)).toHaveLength(1);
    // Peaks, because an emulated processor may drop out.
    expect(["before.raw", "after.raw"].map((name) => peakDb(readRawFloats(path(name))))).toEqual([
      expect.closeTo(-12, 1),
      expect.closeTo(-42, 1),
    ]);
    const unit = new MackieUnit();
    unit.receive(readFileSync(path("first-feedback")));
    expect([unit.faders[0], unit.row(0)[0], unit.row(1)[0], unit.leds[0x38]]).toEqual([4096, "Tone", "-30.0", 0x7f]);
    expect(unit.take(0xd0)).toContainEqual([0xd0, 0x06]);
  });
});
