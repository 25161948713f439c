import { expect, test } from "vitest";
import { MAX_WAITING } from "../../../engine/server/request-scheduler.js";
import { controlRig } from "../../rigs/engine/control-server.js";
import { until } from "../../rigs/wait.js";

const FADER = "/tracks/a/fader";
const recalls = (count) => Array.from({ length: count }, (_, index) => ["/scene/recall", "AB"[index % 2]]);
const answered = ({ messages }, serial) => until(() => messages().some(({ handled }) => handled === serial));

test("the panic mute is committed before waiting requests run, and is acknowledged without them", async () => {
  const rig = await controlRig({ isSlow: true });
  const raw = rig.write([...recalls(20), ["/panic", false], ["/panic", "on"]]);
  await answered(raw, 22);
  expect(rig.log.slice(0, 2)).toEqual(["/panic true", "commit"]);
  expect([rig.requests().length, rig.read("/panic")]).toEqual([21, true]);
  expect(raw.messages().find(({ ahead }) => ahead?.includes(22)).handled).toBeLessThan(20);
});

test("a script can mute, recall and unmute", async () => {
  const rig = await controlRig();
  await answered(rig.write([["/panic", true], ...recalls(1), ["/panic", false]]), 3);
  expect(rig.requests()).toEqual(["/panic true", "/scene/recall A", "/panic false"]);
});

test("values that arrive together are committed together, before another source's actions", async () => {
  const rig = await controlRig({ isSlow: true });
  const values = [FADER, "/tracks/b/fader"].map((address) => [address, -3, { source: 1 }]);
  await answered(rig.write([...recalls(5), ...values]), 7);
  expect(rig.log.slice(0, 4)).toEqual([`${FADER} -3`, "/tracks/b/fader -3", "commit", "/scene/recall A"]);
});

test("sources take turns, and only a repeated recall is left out", async () => {
  const rig = await controlRig({ isSlow: true });
  const other = Array(2).fill(["/tempo/tap", true, { source: 1 }]);
  await answered(rig.write([...Array(50).fill(recalls(1)[0]), ["/scene/next", true], ...other]), 53);
  expect(rig.requests()).toEqual(["/scene/recall A", "/tempo/tap true", "/scene/next true", "/tempo/tap true"]);
});

test("a client that leaves has its last requests made, and then its held button released", async () => {
  const rig = await controlRig({ isSlow: true });
  const raw = rig.write([...recalls(10), ["/tracks/a/mute", true, { restore: false }]]);
  rig.during = () => raw.socket.destroy();
  await until(() => rig.requests().length === 12);
  expect(rig.requests().slice(-2)).toEqual(["/tracks/a/mute true", "/tracks/a/mute false"]);
});

test("past its limit a client is refused, and its panic is still made", async () => {
  const rig = await controlRig({ isSlow: true });
  const raw = rig.write([...Array(MAX_WAITING + 2000).fill(["/tempo/tap", true]), ["/panic", true]]);
  await until(() => rig.read("/panic"));
  const { reason } = await until(() => raw.messages().find(({ type }) => type === "refused"));
  expect(reason).toMatch(/^.tempo.tap: too many requests/);
});

test("each edit is committed before the next, so that one that runs out of memory is taken back alone", async () => {
  const rig = await controlRig();
  rig.write([90, 91, 92].map((tempo) => ["/show/change", `/tempo ${tempo}`]));
  await until(() => rig.read("/tempo") === 92);
  expect(rig.log.join()).toMatch(/90,(commit,)+.*91,(commit,)+.*92/);
});
