/** The bridge as a whole: surfaces and OSC on one side, the engine's socket on the other. */
import { firstValueFrom, groupBy, mergeMap, Subject, Subscription, throttleTime } from "rxjs";
import type { Profile } from "../surface-config/index.js";
import { Desk } from "./desk.js";
import { serveOsc } from "./mapping/osc.js";
import type { DropCounts } from "./mapping/readings.js";
import { runSurface } from "./mapping/surface.js";
import { linkToEngine } from "./transports/engine.js";
import { openMidi } from "./transports/midi.js";
import { keepOpen } from "./transports/port.js";
import { openSerial } from "./transports/serial.js";
import { listenUdp } from "./transports/udp.js";

export interface SurfaceRequest {
  /** As the user wrote it. */
  readonly label: string;
  readonly profile: string;
  readonly port:
    | { readonly kind: "midi"; readonly name: string }
    | { readonly kind: "serial"; readonly path: string; readonly baud: number };
}

export interface BridgeOptions {
  readonly socket: string;
  readonly surfaces: readonly SurfaceRequest[];
  readonly oscPort?: number;
  readonly oscHost: string;
  /** After a restart: the profiles as they were first read, whatever has become of their files. */
  readonly profiles?: readonly Profile[];
  readonly note: (message: string) => void;
  readonly warn: (message: string) => void;
}

export interface Bridge {
  readonly oscPort?: number;
  readonly profiles: readonly Profile[];
  /** Resolves once the engine has been found, and every surface has been tried once. */
  readonly ready: Promise<unknown>;
  stop(): void;
}

const DROP_WARNING_MS = 10_000;

async function loadProfiles(surfaces: readonly SurfaceRequest[]): Promise<Profile[]> {
  if (surfaces.length === 0) return [];
  const { loadProfile } = await import("./profiles.js");
  return surfaces.map(({ profile }) => loadProfile(profile));
}

export async function startBridge(options: BridgeOptions): Promise<Bridge> {
  const { surfaces, note, warn } = options;
  const profiles = options.profiles ?? (await loadProfiles(surfaces));
  const udp = options.oscPort === undefined ? undefined : await listenUdp(options.oscHost, options.oscPort);
  const desk = new Desk(linkToEngine(options.socket));
  const running = new Subscription(() => {
    desk.close();
    udp?.close();
  });

  const dropped: DropCounts = { midi: 0, serial: 0, osc: 0 };
  const dropWarnings$ = new Subject<string>();
  const drop = (kind: keyof DropCounts, count: number, warning: string): void => {
    dropped[kind] += count;
    dropWarnings$.next(`${warning} /status/dropped/${kind} has the count.`);
  };
  running.add(
    dropWarnings$
      .pipe(
        groupBy((text) => text),
        mergeMap(throttleTime(DROP_WARNING_MS)),
      )
      .subscribe(warn),
  );

  if (udp) {
    note(`osc: listening on ${options.oscHost}:${udp.port}`);
    running.add(
      serveOsc(desk, udp.datagrams$, dropped, () =>
        drop("osc", 1, "osc: dropping packets that are not OSC."),
      ).subscribe(),
    );
  }

  const tried = surfaces.map(({ label, port }, index) => {
    const outcomes$ = new Subject<void>();
    const firstOutcome = firstValueFrom(outcomes$);
    const report = (say: (message: string) => void, text: string): void => {
      say(`surface ${label}: ${text}`);
      outcomes$.next();
    };
    const profile = profiles[index] as Profile;
    const opener =
      port.kind === "midi" ? openMidi(port.name, profile.bindings.length > 0) : openSerial(port.path, port.baud);
    const port$ = keepOpen(opener, {
      onOpen: () => report(note, "connected"),
      onFailure: (cause) => report(warn, `${cause} Waiting for it.`),
    });
    const onDropped = (bytes: number): void =>
      drop(port.kind, bytes, `surface ${label}: dropping bytes that are not MIDI.`);
    running.add(runSurface({ profile, desk, port$, onDropped }).subscribe());
    return firstOutcome;
  });

  return {
    oscPort: udp?.port,
    profiles,
    ready: Promise.all([firstValueFrom(desk.tracks$), ...tried]),
    stop: () => running.unsubscribe(),
  };
}
