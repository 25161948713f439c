/** Asks for one control after another. */
import {
  exhaustMap,
  filter,
  firstValueFrom,
  map,
  merge,
  type Observable,
  type SchedulerLike,
  Subject,
  share,
  tap,
  timer,
} from "rxjs";
import { MAX_STRIPS, TOP_14_BIT, wireName } from "../../surface-config/index.js";
import { steadyClock } from "../mapping/common/time.js";
import type { Reading } from "../protocols/wires.js";
import { Evidence, type Found } from "./detect-control.js";

export interface Topic {
  readonly name: string;
  readonly target: string;
  readonly kind: "fader" | "knob" | "button";
  readonly about: string;
  readonly isPerStrip?: boolean;
}

const TOPICS: readonly Topic[] = [
  { name: "fader", target: "level", kind: "fader", about: "fader", isPerStrip: true },
  { name: "master", target: "master", kind: "fader", about: "the master fader" },
  { name: "pan", target: "pot", kind: "knob", about: "pan knob", isPerStrip: true },
  { name: "mute", target: "mute", kind: "button", about: "mute button", isPerStrip: true },
  { name: "select", target: "select", kind: "button", about: "select button", isPerStrip: true },
  { name: "bankLeft", target: "bank-left", kind: "button", about: "a button for the previous bank" },
  { name: "bankRight", target: "bank-right", kind: "button", about: "a button for the next bank" },
  { name: "sends", target: "sends", kind: "button", about: "a button for sends on faders" },
  { name: "tap", target: "/tempo/tap", kind: "button", about: "a button to tap the tempo" },
  { name: "sync", target: "sync", kind: "button", about: "a button to sync delays to the tempo" },
  { name: "compensation", target: "/pdc/on", kind: "button", about: "a button for delay compensation" },
  { name: "align", target: "align", kind: "button", about: "a button for alignment" },
];

const QUESTIONS = {
  fader: (what: string) => `Move ${what} from end to end.`,
  knob: (what: string) => `Turn ${what} from end to end, or if it has no ends, slowly right and then left.`,
  button: (what: string) => `Press ${what} once.`,
} as const;

/** Time for a touch, or the other half of a pair, to show. */
const SETTLE_MS = 200;
/** A button that stays down this long is taken to latch, unless it is let go soon after. */
const HELD_MS = 700;
const LATE_RELEASE_MS = 2500;
/** A pitch bend that gets this far has reached its end. */
const NEAR_TOP = 15_900;

export interface Learned {
  readonly topic: Topic;
  /** One for each strip that has it. */
  readonly controls: Found[];
}

export type Answer = "skip" | "yes" | "finish";

export interface Classroom {
  /** One for each message. */
  readonly readings$: Observable<Reading>;
  readonly answers$: Observable<Answer>;
  readonly say: (line: string) => void;
  readonly clock?: SchedulerLike;
}

export class Lesson {
  readonly learned: Learned[] = [];
  private readonly known = new Map<string, { label: string; control: Found; atMs: number; highest: number }>();
  private readonly onValues = new Map<string, number>();
  private readonly unknown$ = new Subject<Reading>();
  private readonly clock: SchedulerLike;
  /** Kept as they come, since several may come at once. */
  private readonly answers: Answer[] = [];
  private hasMotors?: boolean;

  constructor(private readonly room: Classroom) {
    this.clock = room.clock ?? steadyClock;
  }

  labelOf({ wire }: Reading): string | undefined {
    return this.known.get(wireName(wire))?.label;
  }

  async run(): Promise<void> {
    const listening = this.room.readings$.subscribe((reading) => this.hear(reading));
    listening.add(this.room.answers$.subscribe((answer) => this.answers.push(answer)));
    try {
      for (const topic of TOPICS) if (!(await this.cover(topic))) return;
    } finally {
      listening.unsubscribe();
    }
  }

  /** Resolves to whether to go on. */
  private async cover(topic: Topic): Promise<boolean> {
    const strips = this.learned.find((each) => each.topic.isPerStrip)?.controls.length ?? MAX_STRIPS;
    const controls: Found[] = [];
    while (controls.length < (topic.isPerStrip ? strips : 1)) {
      const label = topic.isPerStrip ? `${topic.about} ${controls.length + 1}` : topic.about;
      this.room.say(`${QUESTIONS[topic.kind](label)} Enter if there is none.`);
      const control =
        this.answers.length > 0
          ? undefined
          : await firstValueFrom(merge(this.found$(topic), this.room.answers$.pipe(map(() => undefined))));
      if (!control) return this.answers.shift() !== "finish";
      if (controls.push(control) === 1) this.learned.push({ topic, controls });
      const entry = { label, control, atMs: this.clock.now(), highest: 0 };
      for (const wire of control.wires) this.known.set(wireName(wire), entry);
      const { touch } = control;
      if (touch && topic.kind === "fader" && (await this.askOfMotors())) {
        Object.assign(control.keys, {
          channel: touch.channel,
          [touch.kind === "cc" ? "touchCc" : "touch"]: touch.number,
        });
        this.known.set(wireName(touch), entry);
      }
      this.room.say(
        `  ${Object.entries(control.keys)
          .map(([key, value]) => `${key}: ${value}`)
          .join(", ")}`,
      );
    }
    return true;
  }

  /** A wrong guess at a motor would switch soft takeover off. */
  private async askOfMotors(): Promise<boolean> {
    if (this.hasMotors !== undefined) return this.hasMotors;
    this.room.say("It seems to sense touch. Do the faders have motors? Type y and Enter, or just Enter if not.");
    if (this.answers.length === 0) await firstValueFrom(this.room.answers$);
    this.hasMotors = this.answers[0] === "yes";
    if (this.answers[0] !== "finish") this.answers.shift();
    return this.hasMotors;
  }

  private found$({ kind }: Topic): Observable<Found> {
    const evidence = new Evidence(this.onValues);
    const verdict = (): Found | undefined => (kind === "button" ? evidence.pressed() : evidence.moved());
    const verdicts$ = this.unknown$.pipe(
      tap((reading) => evidence.add(reading)),
      map(verdict),
      filter(Boolean),
      share(),
    );
    return merge(
      verdicts$.pipe(filter(({ type, keys }) => type === "button" && !keys.latching)),
      verdicts$.pipe(
        exhaustMap(() => timer(kind === "button" ? HELD_MS : SETTLE_MS, this.clock)),
        map(verdict),
        filter(Boolean),
      ),
    );
  }

  /** A control that has been learned cannot answer another question, but may still put its own answer right. */
  private hear(reading: Reading): void {
    const { wire, value } = reading;
    const known = this.known.get(wireName(wire));
    if (!known) {
      this.unknown$.next(reading);
      return;
    }
    const { keys } = known.control;
    if (value === 0 && this.clock.now() - known.atMs < LATE_RELEASE_MS) delete keys.latching;
    if (wire.kind !== "pitchBend" || value < NEAR_TOP) return;
    known.highest = Math.max(known.highest, value);
    if (known.highest < TOP_14_BIT) keys.top = known.highest;
    else delete keys.top;
  }
}
