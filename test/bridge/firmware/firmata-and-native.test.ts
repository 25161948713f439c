/** Behaviour that StandardFirmata and our own firmware share: real images and mapping, in emulated time. */
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../rigs/audio/signals.js";
import { boardRig } from "../../rigs/boards/board-rig.js";
import { BuiltSurface, sketch } from "../../rigs/boards/built-surface.js";
import { hex } from "../../rigs/surfaces/mackie-unit.js";
import { channels, profileOf } from "../../rigs/surfaces/surface-rig.js";

const tracks = { ...channels(4), fx: { inserts: [{ type: "echo" }], to: ["main"] } };
const SYNC = "/tracks/fx/inserts/echo/sync";
const peaks = (...levelsDb) => levelsDb.map((peakDb) => ({ peakDb, clipped: false }));

describe.each(["firmata", "native"])("on %s", (firmware) => {
  const profile = `uno-${firmware}`;
  async function connected(options, prepare = () => {}) {
    const rig = boardRig({ profile, tracks, ...options });
    prepare(rig.board);
    expect(await rig.connect()).toBe("connected");
    return rig;
  }

  test("pots that jitter send nothing, wherever they rest, and both ends are reached", async () => {
    const { fraction } = seededRandom(23);
    const noisy = (counts) => () => counts + Math.floor(fraction() * 5) - 2;
    let flips = 0;
    const resting = {
      A0: noisy(2),
      A1: noisy(767),
      A2: noisy(1021),
      A3: () => 511 + (flips++ % 2),
      A4: (ms) => (ms % 600 < 300 ? 510 : 514),
      A5: noisy(64),
    };
    const rig = await connected({}, (board) => Object.assign(board.counts, resting));
    await rig.run(1000);
    expect(rig.received).toEqual([]);

    for (const [counts, levelDb] of [
      [1019, 10],
      [4, -Infinity],
      [767, expect.closeTo(0, 0)],
    ]) {
      rig.board.counts.A0 = noisy(counts);
      await rig.run(250);
      expect(rig.value("/tracks/ch1/fader")).toEqual(levelDb);
      rig.received.length = 0;
      await rig.run(400);
      expect(rig.received).toEqual([]);
    }
  });

  test("a fader takes over, and a knob pans to each side and the centre", async () => {
    const rig = await connected();
    await rig.slide("A1", 500);
    expect(rig.value("/tracks/ch2/fader")).toBe(0);
    await rig.slide("A1", 800);
    await rig.slide("A1", 512);
    // The X32's law has -10 dB at half of the travel.
    expect(rig.value("/tracks/ch2/fader")).toBeCloseTo(-10, 0);
    const pans = [];
    for (const counts of [1023, 0, 512]) {
      await rig.slide("A5", counts);
      pans.push(rig.value("/tracks/ch2/pan"));
    }
    expect(pans).toEqual([1, -1, 0]);
  });

  test("a bouncing contact is one press, a spike is not a press, and the sync LED follows", async () => {
    const rig = await connected();
    const { board } = rig;
    const { fraction } = seededRandom(2);
    const bounce = async (isClosed) => {
      await rig.run(15, () => fraction() < 0.2 && board.close("D7", fraction() < 0.5));
      board.close("D7", isClosed);
      await rig.run(120);
    };
    for (let press = 1; press <= 5; press++) {
      await bounce(true);
      await bounce(false);
      expect([rig.value(SYNC), board.isLit("D13")]).toEqual(Array(2).fill(press % 2 === 1));
    }
    // Spikes of a millisecond, at every phase of a scan.
    await rig.run(2000, (atMs) => board.close("D2", atMs % 40.25 < 1));
    expect(rig.received).toEqual(Array(5).fill(["90 37 7F", "90 37 00"]).flat());
  });

  test("one false reading moves nothing, whether the fader has taken over or not", async () => {
    const rig = await connected({}, (board) => Object.assign(board.counts, { A0: 800, A5: 1000 }));
    await rig.slide("A0", 0);
    rig.requests.length = 0;
    for (const [pin, resting, spike] of [
      ["A0", 0, 1023],
      ["A0", 0, 30],
      ["A5", 1000, 300],
    ]) {
      const readings = [spike];
      rig.board.counts[pin] = () => readings.pop() ?? resting;
      await rig.run(100);
    }
    expect(rig.requests).toEqual([]);
  });

  test("a momentary button is let go even if a byte of its release is lost", async () => {
    const mappings = { mute: { to: "mute", mode: "momentary" } };
    const rig = await connected({ profile: { extends: profile, mappings } });
    rig.board.close("D2");
    await rig.run(100);
    expect(rig.value("/tracks/ch1/mute")).toBe(true);
    let statuses = 0;
    rig.loses = (byte) => byte === 0x90 && ++statuses === 1;
    rig.board.close("D2", false);
    await rig.run(500);
    expect([statuses > 0, rig.value("/tracks/ch1/mute")]).toEqual([true, false]);
  });

  test("a quick move still counts after the profile has been edited", async () => {
    const rig = await connected();
    await rig.slide("A0", 800);
    rig.reload({ extends: profile, name: "Mine" });
    await rig.slide("A0", 0, 10);
    expect(rig.value("/tracks/ch1/fader")).toBe(-Infinity);
  });

  test("a button works while an LED on its port is written", async () => {
    const rig = await connected({ profile: { extends: profile, wiring: { mute: { pins: "D2 D12", leds: "D4 D8" } } } });
    for (const isMuted of [true, false]) {
      for (const pin of ["D2", "D12"]) await rig.push(pin);
      expect([rig.value("/tracks/ch1/mute"), rig.value("/tracks/ch2/mute")]).toEqual([isMuted, isMuted]);
      expect([rig.board.isLit("D4"), rig.board.isLit("D8")]).toEqual([isMuted, isMuted]);
    }
  });

  test("buttons that are held at power-on change nothing, and work once they have been let go", async () => {
    const pins = ["D2", "D3", "D4", "D5", "D7"];
    const rig = await connected({}, (board) => pins.map((pin) => board.close(pin)));
    await rig.run(200);
    for (const pin of pins) rig.board.close(pin, false);
    await rig.run(100);
    expect([rig.received, rig.requests]).toEqual([[], []]);
    await rig.push("D4");
    expect(rig.requests).toEqual([["/tracks/ch3/mute", true]]);
  });

  test("noise and incomplete messages change nothing, even if they look like faders and buttons", async () => {
    const rig = await connected();
    await rig.slide("A0", 800);
    await rig.push("D2");
    const { fraction } = seededRandom(9);
    rig.requests.length = 0;
    const lookalikes = ["E0 12 14 10", "14 10 14 10", "90 00 00", "90 11 7F 14", "E0 7F 07 90 00 00 E1 00 00 FE"];
    const random = Array.from({ length: 60 }, () => Array.from({ length: 200 }, () => Math.floor(fraction() * 256)));
    for (const noise of [...lookalikes.map(hex), ...random]) {
      rig.inject(noise);
      await rig.run(20 + Math.floor(fraction() * 20));
    }
    expect(rig.requests).toEqual([]);
    await rig.run(100);
    await rig.push("D3");
    expect(rig.requests).toEqual([["/tracks/ch2/mute", true]]);
  });

  test("a reset in mid-message changes nothing, the LEDs come back, and the faders must take over again", async () => {
    const rig = await connected();
    await rig.slide("A0", 800);
    await rig.push("D7");
    rig.requests.length = 0;
    rig.board.sent.length = 0;
    rig.inject(hex("E0 12"));
    rig.board.counts.A0 = 100;
    rig.board.close("D2").reset();
    rig.inject(hex("03 14 10 00 F8 90 10 7F"));
    while (!/connected|restarted/.test(await rig.nextReport()));
    expect(rig.reports.slice(1).join()).toMatch(/restarted|stopped answering/);
    await rig.run(200);
    await rig.slide("A0", 300);
    expect([rig.requests, rig.board.isLit("D13")]).toEqual([[], true]);
  });

  test("after a cable is pulled in mid-message, modes, reports and LEDs are restored", async () => {
    const rig = await connected();
    await rig.push("D7");
    rig.inject(hex("90 7F"));
    rig.pullCable();
    await rig.run(300);
    expect([await rig.connect(), rig.board.isLit("D13")]).toEqual(["connected", true]);
    await rig.push("D5");
    await rig.slide("A3", 1023);
    expect([rig.value("/tracks/ch4/mute"), rig.value("/tracks/ch4/fader")]).toEqual([true, 10]);
  });

  test("a board that stops answering is noticed and reopened, and is sent nothing while its bootloader runs", async () => {
    const rig = await connected();
    rig.board.isPowered = false;
    const fromMs = rig.now();
    expect(await rig.nextReport()).toMatch("stopped answering");
    expect(rig.now() - fromMs).toBeLessThan(2000);
    rig.board.receivedBytes = 0;
    await rig.run(2000);
    expect([rig.opened, rig.board.receivedBytes]).toEqual([2, 0]);
    rig.board.isPowered = true;
    expect(await rig.nextReport()).toBe("connected");
  });

  test("meters are dimmed on PWM pins by their level, and fall dark", async () => {
    const rig = await connected();
    const show = (ms, ...levelsDb) => rig.run(ms, (atMs) => atMs % 50 === 0 && rig.meters(peaks(...levelsDb)));
    await show(200, 0, -10, -30, -Infinity);
    // Mackie's steps for these are 12, 7, 4 and 0.
    const duties = () => ["D6", "D9", "D10", "D11"].map((pin) => rig.board.duty(pin));
    expect(duties()).toEqual([12, 7, 4, 0].map((step) => expect.closeTo((step / 12) ** 2, 1)));
    await show(1400, ...Array(4).fill(-Infinity));
    expect(duties()).toEqual([0, 0, 0, 0]);
  });

  test("encoders and bank buttons work, and meters on shift registers stay within the port's speed", async () => {
    const chips = { bar: { type: "74HC595", data: "D8", clock: "D12", latch: "A5", count: 3 } };
    const wiring = {
      knob: "none",
      mute: { pins: "D2", leds: "bar.23" },
      vpot: "D3, D4",
      bankRight: "A4",
      meter: { pins: "bar.0-15", segments: 8 },
    };
    const rig = await connected({ profile: { extends: profile, chips, wiring }, tracks: channels(8) });
    const { board } = rig;
    await rig.push("A4");
    const click = async (first, second) => {
      for (const [pin, isClosed] of [
        [first, true],
        [first, false],
        [first, true],
        [second, true],
        [first, false],
        [second, false],
      ]) {
        board.close(pin, isClosed);
        await rig.run(3);
      }
    };
    for (const pins of [...Array(7).fill(["D3", "D4"]), ...Array(2).fill(["D4", "D3"])]) await click(...pins);
    await rig.push("D2");
    expect(rig.value("/tracks/ch5/pan")).toBeCloseTo(0.1, 6);

    const { fraction } = seededRandom(4);
    const show = (ms, levels) => rig.run(ms, (atMs) => atMs % 20 === 0 && rig.meters(peaks(0, 0, 0, 0, ...levels())));
    board.receivedBytes = 0;
    await show(1000, () => [-60 * fraction(), -60 * fraction()]);
    expect(board.receivedBytes).toBeLessThan(0.8 * 5760);
    await show(1200, () => [-10, -45]);
    const lit = Array.from({ length: 24 }, (_, output) => +board.isLit(`bar.${output}`)).join("");
    expect(lit).toBe("11111000" + "11000000" + "00000001");
  });

  test("a Mega works too, and so does a board with nothing but a button", async () => {
    const rig = await connected({
      profile: { extends: "diy", board: "mega", firmware, wiring: { f2: { pins: "D40", leds: "A15" } } },
    });
    await rig.push("D40");
    await rig.run(100);
    expect([rig.value(SYNC), rig.board.isLit("A15")]).toEqual([true, true]);
  });

  test.each(["Blink", "the other kind of"])("a board with %s firmware is reported, with the fix", async (which) => {
    const { wiring } = profileOf(firmware === "native" ? "uno-firmata" : "uno-native");
    const board = new BuiltSurface(wiring, which === "Blink" ? sketch("Blink", "uno") : undefined);
    const rig = boardRig({ profile, tracks, board });
    const cure = firmware === "native" ? /"lockstep firmware"/ : /Upload StandardFirmata/;
    expect(await rig.connect()).toSatisfy((report) => /has the wrong firmware/.test(report) && cure.test(report));
    expect(rig.requests).toEqual([]);
  });

  test("a board of another model or wiring is reported", async () => {
    const board = new BuiltSurface({ ...profileOf(profile).wiring, board: "mega" });
    expect(await boardRig({ profile, board }).connect()).toMatch(/is no Uno|made for another wiring/);
  });
});
