/** All the surfaces of a bridge: those that were asked for, and those that it recognises. */
import {
  distinctUntilChanged,
  firstValueFrom,
  interval,
  map,
  merge,
  mergeAll,
  Subject,
  Subscription,
  switchMap,
  timer,
} from "rxjs";
import { printable, quoted, UserError, unknownAddress } from "../../engine/remote.js";
import { labelOf, type Profile } from "../../surface-config/index.js";
import type { EngineClient } from "../client/engine-client.js";
import type { Logger } from "../client/logger.js";
import { surfaceOpener } from "../firmware/open.js";
import { startProfile } from "../learn/write-profile.js";
import { runSurface } from "../mapping/surface.js";
import { SurfaceGroups } from "../mapping/view/surface-groups.js";
import { entryLabel } from "../profiles/learned.js";
import { recogniser } from "../profiles/recognise.js";
import { LiveProfile } from "../profiles/watch.js";
import { listMidiInputs } from "../transports/midi.js";
import type { PortPlace } from "../transports/place.js";
import { keepOpen } from "../transports/port.js";
import { isOwnPort, isThroughPort, PortClaim, steadyName } from "../transports/port-names.js";
import { MidiLearn } from "./midi-learn.js";
import type { Roster } from "./status.js";

export interface SurfaceRequest {
  /** As the user wrote it. */
  readonly label: string;
  readonly profile: string;
  readonly port: PortPlace;
}

export interface SurfacesOptions extends Logger {
  readonly isMonitoring: boolean;
  readonly roster: Roster;
  /** After a restart: each profile as it last was right, whatever has become of its files. */
  readonly profiles?: ReadonlyMap<string, Profile>;
  /** Hears of a profile that has been loaded or reloaded. */
  readonly onProfile: (name: string, profile: Profile) => void;
  readonly onDropped: (request: SurfaceRequest, bytes: number) => void;
  /** For what may be said at every move of a control. */
  readonly warnSparingly: (message: string) => void;
}

const RELOAD_POLL_MS = 200;
/** Time for a board to start. One that is slower is not waited for. */
const MAX_TRY_MS = 4500;

/** A warning for each address that the profile spells out and the show lacks. */
function lacking({ bindings }: Profile, client: EngineClient): string[] {
  const targets = new Set(
    bindings.flatMap(({ jobs }) => [...jobs.values()].flatMap(({ to, light = to }) => [to, light])),
  );
  return [...targets]
    .filter((target) => target.startsWith("/") && client.find(target) === undefined)
    .map((address) => `${unknownAddress(address, client.settings.keys()).message} Its control does nothing.`);
}

export class Surfaces {
  readonly running = new Subscription();
  readonly tutor: MidiLearn;
  private readonly seating: SurfaceGroups;
  private readonly claims: PortClaim[] = [];
  private readonly profiles = new Map<string, LiveProfile>();
  /** Ports that no profile is for, as long as they stay plugged in. */
  private strangers = new Set<string>();

  constructor(
    private readonly client: EngineClient,
    private readonly options: SurfacesOptions,
  ) {
    this.seating = new SurfaceGroups(client);
    this.tutor = new MidiLearn(client, options.roster);
    this.running.add(
      interval(RELOAD_POLL_MS).subscribe(() => {
        for (const profile of this.profiles.values()) profile.poll();
      }),
    );
  }

  /** Throws if a profile is wrong, before any port is opened. Resolves once each port has been tried. */
  addAll(requests: readonly SurfaceRequest[]): Promise<unknown> {
    for (const { profile } of requests) this.profileOf(profile);
    const claims = requests.map(({ port }) =>
      port.kind === "midi" ? new PortClaim(port.name, this.claims) : undefined,
    );
    return Promise.all(requests.map((request, index) => this.add(request, claims[index], true)));
  }

  /** Attaches each MIDI port that a profile names and that no surface has, or is waiting for. */
  recognise(): void {
    const names = listMidiInputs().sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const isFree = (name: string): boolean => !this.claims.some((claim) => claim.candidates(names).includes(name));
    const fresh = names.filter((name) => !this.strangers.has(name) && !isOwnPort(name) && isFree(name));
    this.strangers = new Set(names.filter((name) => this.strangers.has(name)));
    if (fresh.length > 0) this.attachKnown(fresh);
    const { roster } = this.options;
    const strangers = [...this.strangers].filter((name) => !isThroughPort(name));
    if (strangers.join() !== roster.state.strangers.join()) roster.update({ strangers });
  }

  /** Gives a port that no profile is for an empty one, to learn controls into. */
  adopt(port: string): void {
    if (!this.strangers.has(port)) throw new UserError(`there is no unknown MIDI port ${quoted(port)}.`);
    startProfile(steadyName(port));
    this.strangers.delete(port);
    this.recognise();
  }

  private attachKnown(names: readonly string[]): void {
    const profileFor = recogniser(this.options.warn, this.options.profiles);
    for (const name of names) {
      const profile = profileFor(name);
      if (profile === undefined) this.strangers.add(name);
      else {
        const request = {
          label: printable(`${profile}@midi:${steadyName(name)}`),
          profile,
          port: { kind: "midi", name },
        } as const;
        void this.add(request, new PortClaim(name, this.claims, false), false);
      }
    }
  }

  private profileOf(name: string): LiveProfile {
    const known = this.profiles.get(name);
    if (known) return known;
    const live = new LiveProfile(name, this.options, this.options.profiles?.get(name));
    this.profiles.set(name, live);
    this.running.add(live.profile$.subscribe((profile) => this.options.onProfile(name, profile)));
    return live;
  }

  private add(request: SurfaceRequest, claim: PortClaim | undefined, isPlaced: boolean): Promise<unknown> {
    const { client, options } = this;
    const live = this.profileOf(request.profile);
    const { profile$ } = live;
    const report = options.roster.enrol(request.label);
    const about = (say: (message: string) => void) => (text: string) => say(`surface ${request.label}: ${text}`);
    const [note, warn] = [about(options.note), about(options.warn)];
    const outcomes$ = new Subject<void>();
    const tried = firstValueFrom(merge(outcomes$, timer(MAX_TRY_MS)));

    const port$ = keepOpen(surfaceOpener(request.port, profile$, claim), {
      onOpen({ caution }) {
        note("connected");
        report({ isConnected: true, problem: undefined });
        if (caution) warn(caution);
        outcomes$.next();
      },
      onFailure(cause) {
        warn(`${cause} Waiting for it.`);
        report({ isConnected: false, problem: cause });
        outcomes$.next();
      },
    });
    const surface$ = runSurface({
      profile$,
      port$,
      seat: this.seating.seat(profile$.value, isPlaced),
      onDropped: (bytes) => options.onDropped(request, bytes),
      warn: about(options.warnSparingly),
      listener$: this.tutor.enrol(request.label, live),
      onWaiting: (hints) =>
        report({
          waiting: hints.map(({ binding, address = "", direction = "up" }) => ({
            control: labelOf(binding),
            address,
            direction,
          })),
        }),
      monitor: options.isMonitoring ? (line) => options.note(`${request.profile}: ${line}`) : undefined,
    });
    const lacks$ = profile$.pipe(
      switchMap((profile) => client.tracks$.pipe(map(() => lacking(profile, client)))),
      distinctUntilChanged((a, b) => a.join() === b.join()),
      mergeAll(),
    );
    this.running.add(merge(surface$, lacks$).subscribe(warn));
    this.running.add(
      live.learned$.subscribe((entries) =>
        report({ learned: entries.map((entry) => ({ control: entryLabel(entry), address: entry.to })) }),
      ),
    );
    return tried;
  }
}
