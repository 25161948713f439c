/** Measures the time from a byte on a serial port to the audio block that uses it, through the real processes. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stringify } from "yaml";
import { EngineClient } from "../../bridge/client/engine-client.js";
import { linkToEngine } from "../../bridge/transports/engine-link.js";
import { seededRandom } from "../rigs/audio/signals.js";
import { referenceRig } from "../rigs/engine/shows.js";
import { isPainted, withSerialUnit } from "./serial-unit.js";
import { nowMs, printTable, until, withConsole, withJack, withProcess } from "./tools.js";

const FADERS = 8;
const MOVE_MS = 10;
const [WARM_UP_MS, MOVING_MS] = [3000, 20_000];
const FLOOD = { perSecond: 10_000, ms: 5000, buttons: 56, pressesEach: 9 };

const STEADY = "module.exports = { create: ({ outputs: [output] }) => () => output.fill(0.01) };";
/** A plug-in that logs when a fader's steady signal changes direction. Strip 0 also logs every block. */
const probe = (file) => `const { openSync, writeSync } = require("node:fs");
module.exports = { controls: { strip: { min: 0, max: 7, default: 0 } }, create({ inputs: [input], controls: { strip } }) {
  const file = openSync(${JSON.stringify(file)}, "a");
  let [last, direction] = [0, 0];
  const blocks = [];
  return (frames) => {
    if (strip[0] === 0 && blocks.push(Number(process.hrtime.bigint()) / 1e6 + ",0,0\\n") === 50) writeSync(file, blocks.splice(0).join(""));
    const now = Math.sign(input[frames - 1] - last) || direction;
    if (now !== direction) writeSync(file, [Number(process.hrtime.bigint()) / 1e6, strip[0], now] + "\\n");
    [last, direction] = [input[frames - 1], now];
  };
} };`;
/** The baseline: a bare serial reader that logs each position as soon as it arrives. */
const bareReader = (tty, file) => `const { openSync, writeSync } = require("node:fs");
const file = openSync(${JSON.stringify(file)}, "a");
let strip = 0, index = 0;
new (require("serialport").SerialPort)({ path: ${JSON.stringify(tty)}, baudRate: 115200 }, () => console.log("ready")).on("data", (bytes) => {
  for (const byte of bytes) {
    if (byte >= 0xe0) [strip, index] = [byte - 0xe0, 0];
    else if (++index === 2) writeSync(file, [Number(process.hrtime.bigint()) / 1e6, strip, byte > 64 ? 1 : -1] + "\\n");
  }
});`;

function writeRig(path) {
  mkdirSync(path("plugins"), { recursive: true });
  writeFileSync(path("plugins/steady.cjs"), STEADY);
  writeFileSync(path("plugins/probe.cjs"), probe(path("turns")));
  const show = referenceRig();
  for (let strip = 0; strip < FADERS; strip++) {
    const track = show.tracks[`ch${strip + 1}`];
    track.inserts = [{ type: "custom", plugin: "steady" }];
    track.to[`probe${strip}`] = 0;
    show.tracks[`probe${strip}`] = { inserts: [{ type: "custom", plugin: "probe", controls: { strip } }] };
  }
  writeFileSync(path("show.yaml"), stringify(show));
  const buttons = Array.from({ length: FLOOD.buttons }, (_, index) => index);
  const profile = {
    extends: "mackie",
    controls: Object.fromEntries(buttons.map((note) => [`b${note}`, { type: "button", channel: 2, note }])),
    mappings: Object.fromEntries(buttons.map((note) => [`b${note}`, `/tracks/ch${FADERS + note + 1}/mute`])),
  };
  writeFileSync(path("profile.yaml"), stringify(profile));
}

const withBareReader = (tty, file, work) =>
  withProcess(process.execPath, ["-e", bareReader(tty, file)], {}, async (reader) => {
    await until(() => reader.printed.includes("ready"));
    return work();
  });

/** For each move, the time until its strip next turned its way. A move with no direction waits for any block. */
function delaysMs(file, moves) {
  const timesMs = new Map();
  for (const [, ms, what] of readFileSync(file, "utf8").matchAll(/^([\d.]+),(.*)$/gm)) {
    if (!timesMs.has(what)) timesMs.set(what, []);
    timesMs.get(what).push(Number(ms));
  }
  return moves.map(
    ({ strip, direction, ms }) =>
      (timesMs.get(`${strip},${direction}`).find((turnMs) => turnMs >= ms) ?? Infinity) - ms,
  );
}

function percentiles(file, moves) {
  const sorted = delaysMs(file, moves).sort((a, b) => a - b);
  return [0.5, 0.99, 0.999].map((rank) => sorted[Math.floor(rank * sorted.length)].toFixed(2));
}

/** Each fader goes to and fro a hundred times a second, out of step with the others and with the blocks. */
async function moveFaders(unit) {
  const { fraction } = seededRandom(1);
  const startMs = nowMs();
  const faders = Array.from({ length: FADERS }, (_, strip) => ({
    strip,
    direction: 1,
    dueMs: startMs + fraction() * MOVE_MS,
  }));
  const moves = [];
  for (; nowMs() - startMs < WARM_UP_MS + MOVING_MS; await sleep(1)) {
    for (const fader of faders.filter(({ dueMs }) => dueMs <= nowMs())) {
      Object.assign(fader, { direction: -fader.direction, dueMs: nowMs() + MOVE_MS - 1.5 + 2 * fraction() });
      if (nowMs() - startMs > WARM_UP_MS) moves.push({ ...fader, ms: nowMs() });
      unit.send([0xe0 + fader.strip, 0, fader.direction > 0 ? 0x60 : 0x20]);
    }
  }
  await sleep(500);
  return moves;
}

/** Sends falling fader positions mixed with presses. The last message moves the first fader to the top. */
async function flood(unit, path) {
  const count = (FLOOD.perSecond * FLOOD.ms) / 1000;
  const spacing = Math.floor(count / (FLOOD.buttons * FLOOD.pressesEach));
  const messageAt = (index) => {
    const press = Math.floor(index / spacing);
    if (index % spacing < 2 && press < FLOOD.buttons * FLOOD.pressesEach)
      return [0x91, press % FLOOD.buttons, index % spacing ? 0 : 0x7f];
    const position = Math.round(4000 - (3000 * index) / count);
    return [0xe0 + (index % FADERS), position & 0x7f, position >> 7];
  };
  for (let sent = 0, startMs = nowMs(); sent < count; await sleep(1)) {
    const due = Math.min(count, Math.floor(((nowMs() - startMs) * FLOOD.perSecond) / 1000));
    unit.send(Array.from({ length: due - sent }, () => messageAt(sent++)).flat());
  }
  const last = { strip: 0, direction: 1, ms: nowMs() };
  unit.send([0xe0, 0x7f, 0x7f]);
  await sleep(1000);
  const engine = new EngineClient(linkToEngine(path("socket")));
  await until(() => engine.isConnected);
  engine.close();
  const muted = [...engine.settings].filter(([address, { value }]) => address.endsWith("/mute") && value);
  return [
    ["From the flood's last byte to its block, ms", delaysMs(path("turns"), [last])[0].toFixed(2)],
    ["Its last value in the engine, dB (sent: 10)", engine.settings.get("/tracks/ch1/fader").value],
    [`Tracks muted after ${FLOOD.pressesEach} presses each (of ${FLOOD.buttons})`, muted.length],
  ];
}

/** The longest of five times from a replug to a full repaint. */
async function replugMs(tty) {
  const timesMs = [];
  for (let round = 0; round < 5; round++) {
    await sleep(310);
    await withSerialUnit(tty, async (unit) => {
      const startMs = nowMs();
      await until(() => isPainted(unit));
      timesMs.push(nowMs() - startMs);
    });
  }
  return Math.max(...timesMs).toFixed(0);
}

export async function timeSurface(folder) {
  const path = (name) => join(folder, name);
  const [tty, turns] = [path("tty"), path("turns")];
  writeRig(path);
  const floor = await withSerialUnit(tty, (unit) => withBareReader(tty, turns, () => moveFaders(unit)));
  const rows = [["A bare serialport reader, with no audio", ...percentiles(turns, floor), ""]];
  const figures = [];
  const start = [path("show.yaml"), "--driver", "jack", "--no-connect", "--socket", path("socket")];
  for (const blockFrames of [64, 128]) {
    await withJack(blockFrames, (env) =>
      withConsole([...start, "--surface", `${path("profile.yaml")}@serial:${tty}`], env, async () => {
        await withSerialUnit(tty, async (unit) => {
          await until(() => unit.faders[0] !== undefined);
          const moves = await moveFaders(unit);
          const instant = moves.map(({ ms }) => ({ ms, strip: 0, direction: 0 }));
          rows.push(
            [`The wait for the next block of ${blockFrames} alone`, ...percentiles(turns, instant), ""],
            [`Lockstep, blocks of ${blockFrames}`, ...percentiles(turns, moves), (2 + blockFrames / 48).toFixed(2)],
          );
          if (blockFrames === 128) figures.push(...(await flood(unit, path)));
        });
        if (blockFrames === 128) figures.push(["From a replug to a full repaint, ms", await replugMs(tty)]);
      }),
    );
  }
  printTable([["Byte to block, ms, with 8 faders moving", "Median", "99%", "99.9%", "2 ms + a block"], ...rows]);
  printTable([[`${FLOOD.perSecond} messages a second, and replugging`, ""], ...figures]);
}
