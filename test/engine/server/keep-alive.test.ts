import { EventEmitter } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { startKeepAlive } from "../../../engine/server/keep-alive.js";

const MOVE = { type: "set", serial: 1, address: "/tempo", value: 100 };

function watched() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const socket = Object.assign(new EventEmitter(), { write() {}, resetAndDestroy: () => socket.emit("close") });
  const drops = [];
  return { drops, vet: startKeepAlive(socket, 1, (why) => drops.push(why)) };
}

test.each([
  [500, true],
  [600, false],
])("a change that comes %i ms after the last heartbeat is applied: %s", (delayMs, isObeyed) => {
  const { vet } = watched();
  vet({ type: "beat", count: 0 });
  vi.advanceTimersByTime(delayMs);
  expect(vet(MOVE)).toBe(isObeyed);
});

test("a client is not dropped for time in which the engine was busy", () => {
  const { vet, drops } = watched();
  vet({ type: "beat", count: 0 });
  vi.setSystemTime(Date.now() + 60_000);
  vi.advanceTimersToNextTimer();
  expect([vet(MOVE), drops]).toEqual([true, []]);
});

test("a client is not dropped while it receives a large hello message", () => {
  const { vet, drops } = watched();
  vi.advanceTimersByTime(5000);
  vet({ type: "beat", count: 1 });
  expect([vet(MOVE), drops]).toEqual([true, []]);
});
