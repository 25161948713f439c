/** Surfaces on the real desk and mapping, with a virtual clock and a stand-in for the engine that answers late. */
import { BehaviorSubject, Subject, VirtualTimeScheduler } from "rxjs";
import { stringify } from "yaml";
import { EngineClient } from "../../../bridge/client/engine-client.js";
import { runSurface } from "../../../bridge/mapping/surface.js";
import { SurfaceGroups } from "../../../bridge/mapping/view/surface-groups.js";
import { loadProfile, parseProfile } from "../../../bridge/profiles/load.js";
import { encode } from "../../../bridge/protocols/midi.js";
import { helloOf } from "../../../engine/server/server.js";
import { currentValue } from "../../../engine/session/tree/tree.js";
import { YamlFile } from "../../../engine/yaml/document.js";
import { treeOf } from "../engine/test-mixer.js";
import { hex, MackieUnit } from "./mackie-unit.js";

export const channels = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`ch${index + 1}`, { to: ["main"] }]));

/** From a name, or from what a file would hold. */
export const profileOf = (profile) =>
  typeof profile === "string" ? loadProfile(profile) : parseProfile(new YamlFile("desk.yaml", stringify(profile)));

/** The engine takes `busyMs` over each request, one after another, and its answers take `delayMs` more. */
export function engineStandIn(tree, clock, { delayMs, busyMs }) {
  const engine = { events$: new Subject(), handled: 0, requests: [], freeAtMs: 0 };
  engine.change = (address, value, afterMs, serial) => {
    const { revision } = tree;
    const refusals = [];
    let touched = [];
    try {
      touched = tree.set(address, value, clock.now() / 1000);
    } catch (error) {
      if (serial === undefined) throw error;
      refusals.push({ type: "refused", serial, reason: error.message });
      touched = [{ address }];
    }
    const polled = [...tree.parameters.values()].filter(({ spec, isPolled }) => spec.isReadout || isPolled);
    const values = [...touched, ...polled].flatMap((each) =>
      tree.parameters.has(each.address) ? [[each.address, currentValue(tree.find(each.address))]] : [],
    );
    const hello = tree.revision === revision ? [] : [helloOf(tree, {}, engine.handled)];
    for (const message of [...refusals, ...hello, { type: "changed", handled: engine.handled, values }])
      clock.schedule(() => engine.events$.next(message), afterMs);
  };
  engine.send = ({ type, serial, address, value }) => {
    if (type === "watch") return;
    const handle = () => {
      engine.handled = serial;
      engine.requests.push([address, value]);
      engine.change(address, value, delayMs, serial);
    };
    engine.freeAtMs = Math.max(engine.freeAtMs, clock.now()) + busyMs;
    if (busyMs === 0) handle();
    else clock.schedule(handle, engine.freeAtMs - clock.now());
  };
  return engine;
}

const pressesOf = (notes) => notes.map((note) => `90 ${note} 7F 90 ${note} 00`).join(" ");

function surfaceOn(seating, clock, profile, port) {
  const bytes$ = new Subject();
  const port$ = new BehaviorSubject(undefined);
  const profile$ = new BehaviorSubject(profile);
  const surface = {
    profile$,
    unit: undefined,
    sentAtMs: [],
    /** When F1 was lit. */
    flashesMs: [],
    dropped: 0,
    warnings: [],
    monitored: [],
    send: (text) => bytes$.next(typeof text === "string" ? hex(text) : text),
    press: (note) => surface.send(pressesOf([note])),
    reload: (edited) => profile$.next(profileOf(edited)),
    unplug: () => port$.next(undefined),
    /** As a unit that shows nothing yet. */
    plugIn() {
      surface.unit = new MackieUnit();
      const write = (message) => {
        surface.unit.receive(encode(message));
        if (message.note === 0x36 && message.velocity > 0) surface.flashesMs.push(clock.now());
        surface.sentAtMs.push(...encode(message).map(() => clock.now()));
      };
      port$.next({ bytes$, send: write, isBlocked: () => false, ...port });
    },
  };
  surface.plugIn();
  runSurface({
    profile$,
    port$: port.opened?.(clock) ?? port$,
    seat: seating.seat(profile, true),
    onDropped: (count) => {
      surface.dropped += count;
    },
    warn: (message) => surface.warnings.push(message),
    monitor: (line) => surface.monitored.push(line),
    clock,
  }).subscribe();
  return surface;
}

/** It is itself the first surface. `show` has any further keys of the show. `port.opened` may make the stream of ports, in place of the Mackie unit's. */
export function surfaceRig({
  tracks = channels(10),
  align = {},
  show = {},
  profile = "mackie",
  engineDelayMs = 50,
  engineBusyMs = 0,
  port = {},
} = {}) {
  const clock = new VirtualTimeScheduler();
  const tree = treeOf({ tracks: { ...tracks, main: { output: [1, 2] } }, align, ...show });
  const engine = engineStandIn(tree, clock, { delayMs: engineDelayMs, busyMs: engineBusyMs });
  const { events$, requests } = engine;
  const client = new EngineClient(engine);
  const seating = new SurfaceGroups(client);
  const rig = Object.assign(surfaceOn(seating, clock, profileOf(profile), port), {
    clock,
    client,
    tree,
    events$,
    requests,
    now: () => clock.now(),
    value: (address) => currentValue(tree.find(address)),
    /** A change from somewhere else. */
    set: (address, value) => engine.change(address, value, 0),
    meters: (readings) => events$.next({ type: "meters", tracks: readings }),
    hello: () => helloOf(tree, {}, engine.handled),
    greet: () => events$.next(rig.hello()),
    wait(ms) {
      clock.maxFrames = clock.frame + ms;
      clock.flush();
      clock.frame = clock.maxFrames;
    },
    /** Sends bytes, and gives the unit once it has had time to follow. */
    after(bytes, ms = 300) {
      rig.send(bytes);
      rig.wait(ms);
      return rig.unit;
    },
    /** The same for notes, each pressed and let go. */
    tap: (...notes) => rig.after(pressesOf(notes)),
    /** With a Mackie unit's Shift held. */
    shifted: (...notes) => rig.after(`90 46 7F ${pressesOf(notes)} 90 46 00`),
    /** Another surface, to the right of those so far. */
    add(other) {
      const surface = surfaceOn(seating, clock, profileOf(other), {});
      rig.wait(1000);
      return surface;
    },
  });
  rig.greet();
  rig.wait(3000);
  return rig;
}
