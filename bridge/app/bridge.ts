/** The bridge as a whole: surfaces, pages and OSC on one side, the engine's socket on the other. */
import {
  concatMap,
  distinctUntilChanged,
  firstValueFrom,
  groupBy,
  interval,
  map,
  merge,
  mergeMap,
  ReplaySubject,
  retry,
  Subject,
  Subscription,
  skipWhile,
  tap,
  throttleTime,
} from "rxjs";
import { causeOf, followAudioThread, type Link } from "../../engine/remote.js";
import { EngineClient } from "../client/engine-client.js";
import { linkNews } from "../client/link-messages.js";
import type { DropCounts } from "../client/read-only.js";
import { serveOsc } from "../remotes/osc.js";
import { Roster } from "../surfaces/status.js";
import type { SurfaceRequest, Surfaces, SurfacesOptions } from "../surfaces/surfaces.js";
import { linkToEngine } from "../transports/engine.js";
import { hasMidi } from "../transports/midi.js";
import { listenUdp } from "../transports/udp.js";
import { type PageOptions, type PageServer, servePage } from "../web/server/serve.js";

export interface BridgeOptions extends Omit<SurfacesOptions, "onDropped" | "warnSparingly" | "roster"> {
  /** The path of its socket, or its place on the network. */
  readonly engine: string | Link;
  readonly surfaces: readonly SurfaceRequest[];
  /** Whether known MIDI devices are attached unasked. */
  readonly isDetecting: boolean;
  readonly oscPort?: number;
  readonly oscHost: string;
  readonly page?: PageOptions;
  readonly patience: number;
}

export interface Bridge {
  readonly oscPort?: number;
  readonly page?: PageServer;
  /** Resolves once the engine has been found, and every surface has been tried once. Rejects if the engine refuses us. */
  readonly ready: Promise<unknown>;
  stop(): void;
}

const REPEAT_WARNING_MS = 10_000;
const DETECT_POLL_MS = 500;
const DETECT_RETRY_MS = 60_000;

export async function startBridge(options: BridgeOptions): Promise<Bridge> {
  const { engine, note, warn, patience } = options;
  const udp = options.oscPort === undefined ? undefined : await listenUdp(options.oscHost, options.oscPort);
  const link = linkToEngine(engine);
  const refusal$ = new ReplaySubject<never>();
  const tell = typeof engine === "string" ? undefined : linkNews(engine, options, (error) => refusal$.error(error));
  const client = new EngineClient({ ...link, events$: link.events$.pipe(tap(tell)) });
  const running = new Subscription();
  const stop = (): void => {
    running.unsubscribe();
    client.close();
    udp?.close();
  };

  const isAudioRealTime$ = client.tracks$.pipe(map(() => !!client.meters?.status.isRealTime));
  running.add(
    isAudioRealTime$
      .pipe(
        skipWhile((isSo) => !isSo),
        distinctUntilChanged(),
      )
      .subscribe(followAudioThread),
  );

  const repeats$ = new Subject<string>();
  const warnSparingly = (message: string): void => repeats$.next(message);
  running.add(
    repeats$
      .pipe(
        groupBy((text) => text),
        mergeMap(throttleTime(REPEAT_WARNING_MS)),
      )
      .subscribe(warn),
  );
  const dropped: DropCounts = { midi: 0, serial: 0, osc: 0 };
  const drop = (kind: keyof DropCounts, count: number, warning: string): void => {
    dropped[kind] += count;
    warnSparingly(`${warning} /status/dropped/${kind} has the count.`);
  };

  const roster = new Roster();
  // Loaded when first needed: reading profiles takes much of the engine's code.
  let loading: Promise<Surfaces> | undefined;
  const surfaces = (): Promise<Surfaces> => {
    loading ??= import("../surfaces/surfaces.js").then(({ Surfaces }) => {
      const onDropped = ({ label, port }: SurfaceRequest, bytes: number): void =>
        drop(port.kind, bytes, `surface ${label}: dropping bytes that are not MIDI.`);
      const all = new Surfaces(client, { ...options, onDropped, warnSparingly, roster });
      running.add(all.running);
      return all;
    });
    return loading;
  };
  let tried: Promise<unknown> | undefined;
  let page: PageServer | undefined;
  try {
    page = options.page && (await servePage(options.page, { client, roster, surfaces, patience }, warnSparingly));
    running.add(() => page?.close());
    if (options.surfaces.length > 0) tried = (await surfaces()).addAll(options.surfaces);
  } catch (error) {
    stop();
    throw error;
  }

  if (options.isDetecting) {
    const detect = async (): Promise<unknown> => hasMidi() && (await surfaces()).recognise();
    const complain = (error: unknown): void => warnSparingly(`cannot look for MIDI devices: ${causeOf(error)}`);
    const polls$ = interval(DETECT_POLL_MS).pipe(
      concatMap(detect),
      tap({ error: complain }),
      retry({ delay: DETECT_RETRY_MS }),
    );
    // A library that fails from the start goes on failing, and prints as it does.
    await detect().then(() => running.add(polls$.subscribe()), complain);
  }

  if (udp) {
    note(`osc: listening on ${options.oscHost}:${udp.port}`);
    running.add(
      serveOsc(client, udp.datagrams$, dropped, () =>
        drop("osc", 1, "osc: dropping packets that are not OSC."),
      ).subscribe(),
    );
  }

  return {
    oscPort: udp?.port,
    page,
    ready: Promise.all([firstValueFrom(merge(client.tracks$, refusal$)), tried]),
    stop,
  };
}
