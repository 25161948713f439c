import { NEVER } from "rxjs";
import { expect, onTestFinished, test, vi } from "vitest";
import { SurfaceStatus } from "../../../bridge/surfaces/status.js";
import { Surfaces } from "../../../bridge/surfaces/surfaces.js";
import { scratchHome } from "../../rigs/files.js";
import { surfaceRig } from "../../rigs/surfaces/surface-rig.js";

const PORT = 'Odd "Box":../Odd Box #1 20:0';

vi.mock("../../../bridge/transports/midi.js", () => ({
  listMidiInputs: () => ["Midi Through:Midi Through Port-0 14:0", PORT],
  openMidi: () => NEVER,
}));

test("a MIDI port that no profile knows is listed, and once used it is a surface, in later runs too", () => {
  scratchHome();
  function start() {
    const surfaceStatus = new SurfaceStatus();
    const surfaces = new Surfaces(surfaceRig().client, { surfaceStatus, note() {}, warn() {}, onProfile() {} });
    onTestFinished(() => surfaces.running.unsubscribe());
    surfaces.recognise();
    return { surfaces, surfaceStatus };
  }
  const { surfaces, surfaceStatus } = start();
  expect(surfaceStatus.state).toEqual({ surfaces: [], unknownPorts: [PORT] });
  expect(() => surfaces.adopt("Another")).toThrow(/no unknown MIDI port/);
  surfaces.adopt(PORT);
  for (const { state } of [surfaceStatus, start().surfaceStatus])
    expect(state).toMatchObject({ surfaces: [{ label: expect.stringMatching(/^odd-box-1@midi:/) }], unknownPorts: [] });
});
