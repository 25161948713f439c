/** Learning from the page: one parameter at a time, on whichever surface a control moves. */
import {
  BehaviorSubject,
  defer,
  finalize,
  map,
  merge,
  type Observable,
  type SchedulerLike,
  Subject,
  take,
  takeUntil,
  timeout,
} from "rxjs";
import { isReadout, UserError, unknownAddress } from "../../engine/remote.js";
import type { EngineClient } from "../client/engine-client.js";
import { controlMoved$, wantsButton } from "../learn/assign.js";
import { steadyClock } from "../mapping/common/time.js";
import { entryLabel } from "../profiles/learned.js";
import type { LiveProfile } from "../profiles/watch.js";
import type { Reading } from "../protocols/wires.js";
import type { Roster } from "./status.js";

/** The surfaces do not mix meanwhile. */
const LISTENING_MS = 20_000;

interface Pupil {
  readonly label: string;
  readonly live: LiveProfile;
  readonly listener$: BehaviorSubject<((reading: Reading) => void) | undefined>;
}

export class MidiLearn {
  private readonly pupils: Pupil[] = [];
  private readonly ended$ = new Subject<void>();

  constructor(
    private readonly client: EngineClient,
    private readonly roster: Roster,
    private readonly clock: SchedulerLike = steadyClock,
  ) {}

  /** Returns what `runSurface` needs to hand its readings over. */
  enrol(label: string, live: LiveProfile): Pupil["listener$"] {
    const listener$: Pupil["listener$"] = new BehaviorSubject<Pupil["listener$"]["value"]>(undefined);
    this.pupils.push({ label, live, listener$ });
    return listener$;
  }

  /** Emits a sentence on what was learned, or fails with one. Another lesson ends it, as unsubscribing does. */
  learn$(address: string): Observable<string> {
    const { client, roster, pupils, clock } = this;
    return defer(() => {
      const spec = client.settings.get(address)?.spec;
      if (!spec) throw unknownAddress(address, client.settings.keys());
      if (isReadout(spec) || (spec.kind === "action" && spec.takes))
        throw new UserError(`${address} cannot be learned.`);
      if (!roster.state.surfaces.some(({ isConnected }) => isConnected))
        throw new UserError("no surface is connected.");
      this.end();
      roster.update({ learning: address });
      const answers = pupils.map((pupil) => {
        const readings$ = new Subject<Reading>();
        pupil.listener$.next((reading) => readings$.next(reading));
        return controlMoved$(readings$, pupil.live.profile$.value, wantsButton(spec), clock).pipe(
          map((moved) => ({ ...pupil, moved })),
        );
      });
      const giveUp = (): never => {
        throw new UserError(
          `no ${wantsButton(spec) ? "button was pressed" : "fader or knob went far enough"}, so nothing was learned.`,
        );
      };
      return merge(...answers).pipe(
        timeout({ first: LISTENING_MS, with: () => defer(giveUp), scheduler: clock }),
        take(1),
        takeUntil(this.ended$),
        map(({ label, live, moved }) => {
          // A control that was learned before is in the profile now, but only through its entry.
          const earlier = live.learned$.value.find(({ control }) => control === moved.control);
          const entry = { keys: earlier?.keys, ...moved, to: address };
          live.relearn(entryLabel(entry), entry);
          return `${entryLabel(entry)} of ${label} now works ${address}.`;
        }),
        finalize(() => {
          for (const { listener$ } of pupils) if (listener$.value) listener$.next(undefined);
          roster.update({ learning: undefined });
        }),
      );
    });
  }

  end(): void {
    this.ended$.next();
  }

  forget(surface: string, control: string): void {
    this.pupils.find(({ label }) => label === surface)?.live.relearn(control);
  }
}
