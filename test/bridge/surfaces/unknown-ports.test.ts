import { NEVER } from "rxjs";
import { expect, onTestFinished, test, vi } from "vitest";
import { Roster } from "../../../bridge/surfaces/status.js";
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
    const roster = new Roster();
    const surfaces = new Surfaces(surfaceRig().client, { roster, note() {}, warn() {}, onProfile() {} });
    onTestFinished(() => surfaces.running.unsubscribe());
    surfaces.recognise();
    return { surfaces, roster };
  }
  const { surfaces, roster } = start();
  expect(roster.state).toEqual({ surfaces: [], strangers: [PORT] });
  expect(() => surfaces.adopt("Another")).toThrow(/no unknown MIDI port/);
  surfaces.adopt(PORT);
  for (const { state } of [roster, start().roster])
    expect(state).toMatchObject({ surfaces: [{ label: expect.stringMatching(/^odd-box-1@midi:/) }], strangers: [] });
});
