/** A surface on the real desk and mapping, with a virtual clock and a stand-in for the engine that answers late. */
import { of, Subject, VirtualTimeScheduler } from "rxjs";
import { Desk } from "../../bridge/desk.js";
import { runSurface } from "../../bridge/mapping/surface.js";
import { loadProfile } from "../../bridge/profiles.js";
import { encode } from "../../bridge/protocols/midi.js";
import { helloOf } from "../../engine/control/server.js";
import { currentValue } from "../../engine/show/tree.js";
import { hex, MackieUnit } from "./mackie.js";
import { treeOf } from "./mix.js";

export const channels = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`ch${index + 1}`, { to: ["main"] }]));

export function surfaceRig({
  tracks = channels(10),
  align = {},
  profile = loadProfile("mackie"),
  engineDelayMs = 50,
  port = {},
} = {}) {
  const clock = new VirtualTimeScheduler();
  const tree = treeOf({ tracks: { ...tracks, main: { output: [1, 2] } }, align });
  const events$ = new Subject();
  let handled = 0;
  const change = (address, value, delayMs) => {
    const readouts = [...tree.parameters.values()].filter(({ spec, group }) => group && spec.isReadout);
    const touched = [...tree.set(address, value, clock.now() / 1000), ...readouts];
    const values = touched.map((each) => [each.address, currentValue(each)]);
    const message = { type: "changed", handled, values };
    clock.schedule(() => events$.next(message), delayMs);
  };
  const send = ({ serial, address, value }) => {
    handled = serial;
    change(address, value, engineDelayMs);
  };
  const desk = new Desk({ events$, send });

  const unit = new MackieUnit();
  const bytes$ = new Subject();
  const sentAtMs = [];
  /** When F1 was lit. */
  const flashesMs = [];
  const write = (message) => {
    unit.receive(encode(message));
    if (message.note === 0x36 && message.velocity > 0) flashesMs.push(clock.now());
    sentAtMs.push(...encode(message).map(() => clock.now()));
  };
  const rig = {
    unit,
    desk,
    events$,
    sentAtMs,
    flashesMs,
    now: () => clock.now(),
    dropped: 0,
    value: (address) => currentValue(tree.find(address)),
    /** A change from somewhere else. */
    set: (address, value) => change(address, value, 0),
    send: (text) => bytes$.next(hex(text)),
    press: (note) => rig.send(`90 ${note} 7F 90 ${note} 00`),
    meters: (readings) => events$.next({ type: "meters", tracks: readings }),
    greet: () => events$.next(helloOf(tree, {})),
    wait(ms) {
      clock.maxFrames = clock.frame + ms;
      clock.flush();
      clock.frame = clock.maxFrames;
    },
  };
  const onDropped = (count) => {
    rig.dropped += count;
  };
  runSurface({
    profile,
    desk,
    port$: of({ bytes$, send: write, isBlocked: () => false, ...port }),
    onDropped,
    clock,
  }).subscribe();
  rig.greet();
  rig.wait(3000);
  return rig;
}
