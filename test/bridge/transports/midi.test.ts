import { expect, test } from "vitest";
import { parseSurface } from "../../../bridge/cli/options.js";
import { findPort } from "../../../bridge/transports/midi.js";

const PORTS = ["X-Touch:X-Touch MIDI 1 20:0", "X-Touch:X-Touch MIDI 2 20:1", "3- UM-ONE", "3- UM-ONE mk2"];

test.each([
  ["x-touch midi 2", PORTS[1]],
  ["X-Touch:X-Touch MIDI 1 32:0", PORTS[0]],
  ["UM-ONE", PORTS[2]],
])("%j finds %j", (wanted, port) => {
  expect(findPort(wanted, PORTS)).toBe(port);
});

test("a name that fits several ports, or none, is refused with the choices", () => {
  expect(() => findPort("X-Touch", PORTS)).toThrow(/several MIDI ports match: .*MIDI 1.*MIDI 2/);
  expect(() => findPort("nanoKONTROL", PORTS)).toThrow(/no MIDI port "nanoKONTROL". Choose from .*lockstep devices/);
});

test.each([
  ["mackie@midi:X-Touch:X-Touch MIDI 1 20:0", "mackie", { kind: "midi", name: "X-Touch:X-Touch MIDI 1 20:0" }],
  ["me@home.yaml@serial:COM3:31250", "me@home.yaml", { kind: "serial", path: "COM3", baud: 31_250 }],
  [
    "mackie@serial:/dev/serial/by-path/usb-0:1:1.0",
    "mackie",
    { kind: "serial", path: "/dev/serial/by-path/usb-0:1:1.0", baud: 115_200 },
  ],
])("--surface %s", (label, profile, port) => {
  expect(parseSurface(label)).toEqual({ label, profile, port });
});
