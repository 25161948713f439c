import { expect, onTestFinished, test, vi } from "vitest";
import { MAX_BACKLOG } from "../../../bridge/client/request-queue.js";
import { connectionTo } from "../../../bridge/library/connection.js";
import { controlRig } from "../../rigs/engine/control-server.js";
import { until } from "../../rigs/wait.js";

const FADER = "/tracks/a/fader";
const times = (count, action) => Array.from({ length: count }, (_, index) => action(index));

test.each([1, 2])("a stuck pedal's 500 recalls become a few, and a panic from port %i is first", async (port) => {
  const { osc, requests, read } = await controlRig({ isSlow: true });
  times(500, () => osc.send(1, "/scene/recall", "A"));
  osc.send(port, "/panic", 1);
  osc.send(1, FADER, -7);
  await until(() => read(FADER) === -7);
  expect(requests()[0]).toBe("/panic true");
  expect(requests().length).toBeLessThan(12);
});

test("a panic is made before 10,000 polls of missing addresses are answered", async () => {
  const rig = await controlRig();
  const { osc } = rig;
  const repliesBefore = [];
  rig.during = () => repliesBefore.push(osc.replies.length);
  times(10_000, (index) => osc.send(1, `/tracks/a/fadr${index || ""}`));
  osc.send(1, "/panic", 1);
  await until(() => osc.replies.length === 10_000);
  expect(repliesBefore).toEqual([0]);
  expect(osc.replies[0][1]).toBe(
    'there is no address "/tracks/a/fadr": /tracks/a/ has no "fadr". Did you mean "fader"?',
  );
});

test("a sender past its limit is told so, and its panic at the end of a bundle is still made", async () => {
  const { osc, client } = await controlRig();
  const reads = times(2000, () => [FADER]);
  times(50, () => osc.sendBundle(1, reads));
  osc.sendBundle(1, [...reads, ["/panic", 1]]);
  expect(osc.replies[0]).toEqual(["/error", expect.stringMatching(/too many requests/)]);
  expect(client.settings.get("/panic").value).toBe(true);
});

test.each(["this bridge", "another client"])("an unmute that waits never undoes a panic from %s", async (from) => {
  const rig = await controlRig({ isSlow: true });
  const { osc, client, read } = rig;
  const other = from === "this bridge" ? client : await rig.connect();
  times(100, () => client.set("/tempo/tap", true));
  client.set("/panic", false);
  const last = client.set(FADER, -7);
  osc.sendBundle(1, [...times(2000, () => [FADER]), ["/panic", 0], ["/tracks/b/fader", -7]]);
  other.set("/panic", true, undefined, { source: "desk" });
  await until(() => !client.isPending(last) && read("/tracks/b/fader") === -7);
  expect([read("/panic"), client.settings.get("/panic").value]).toEqual([true, true]);
});

test("one bundle can mute, recall and unmute", async () => {
  const { osc, requests } = await controlRig();
  osc.sendBundle(1, [
    ["/panic", 1],
    ["/scene/recall", "A"],
    ["/panic", 0],
  ]);
  await until(() => requests().length === 3);
  expect(requests()).toEqual(["/panic true", "/scene/recall A", "/panic false"]);
});

test("a fader is made and answered while another sender's actions wait", async () => {
  const rig = await controlRig({ isSlow: true });
  times(200, () => rig.osc.send(1, "/tempo/tap"));
  let serial;
  rig.during = () => {
    if (rig.requests().length === 10) serial = rig.client.set(FADER, -7, undefined, { source: "desk" });
  };
  const doneAtAnswer = [];
  rig.client.answered$.subscribe((each) => each === serial && doneAtAnswer.push(rig.requests().length));
  await until(() => rig.requests().length === 201);
  expect(rig.requests().indexOf(`${FADER} -7`)).toBe(10);
  expect(doneAtAnswer[0]).toBeLessThan(30);
});

test.each([
  ["one port", () => 1],
  ["a new port for each message", (index) => index + 1],
])("a script that sends from %s keeps its order", async (_, portOf) => {
  const { osc, requests } = await controlRig({ isSlow: true });
  const script = times(10, (index) => [
    [FADER, -1 - index],
    ["/scene/store", `S${index}`],
    ["/scene/recall", "A"],
  ]).flat();
  for (const [index, message] of script.entries()) osc.send(portOf(index), ...message);
  await until(() => requests().length === script.length);
  expect(requests()).toEqual(script.map((message) => message.join(" ")));
});

test("a burst of 2,000 edits and 10,000 switches all lands", async () => {
  const { osc, requests } = await controlRig();
  times(2000, (index) => osc.send(1, "/show/change", `/tracks/a/name N${index}`));
  times(10_000, (index) => osc.send(1, "/tracks/a/mute", index % 2));
  await until(() => requests().length === 12_000);
  expect(osc.replies).toEqual([]);
});

test("recalls that have waited a second behind recalls are refused, and the last is made", async () => {
  const { client, requests } = await controlRig();
  const refusals = [];
  const serials = times(500, (index) => client.set("/scene/recall", "BA"[index % 2], (why) => refusals.push(why)));
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 1001);
  onTestFinished(() => clock.mockRestore());
  await until(() => !serials.some((serial) => client.isPending(serial)));
  expect(requests()).toEqual(["/scene/recall B", "/scene/recall A"]);
  expect(refusals).toEqual(Array(498).fill(expect.stringMatching(/faster than they can be made/)));
});

test("a program past its limit is refused, and its panic resolves before its backlog", async () => {
  const { client, requests } = await controlRig({ isSlow: true });
  times(MAX_BACKLOG.actions, () => client.set("/tempo/tap", true));
  const mixer = connectionTo(client, 10_000);
  await expect(mixer.trigger("/undo")).rejects.toThrow(/^.undo: too many requests/);
  await mixer.set("/panic", true);
  expect([requests()[0], requests().length < 64]).toEqual(["/panic true", true]);
});

test("a subscriber gets the newest value of what changed", async () => {
  const rig = await controlRig();
  const { osc } = rig;
  osc.sendBundle(1, [["/subscribe"], [FADER, -1], [FADER, -2], ["/tracks/b/fader", -3]]);
  await until(() => osc.replies.length === 2);
  expect(osc.replies).toEqual([
    [FADER, -2],
    ["/tracks/b/fader", -3],
  ]);
});
