/** The questions of `lockstep learn`, which asks the user to move one control after another. */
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
import { MAX_STRIPS, midiAddressName, TOP_14_BIT } from "../../surface-config/index.js";
import { steadyClock } from "../mapping/common/clock.js";
import type { MidiReading } from "../protocols/midi-values.js";
import { ControlDetector, type DetectedControl } from "./detect-control.js";

export interface Topic {
  readonly name: string;
  readonly target: string;
  readonly kind: "fader" | "knob" | "button";
  readonly description: string;
  readonly isPerStrip?: boolean;
}

const TOPICS: readonly Topic[] = [
  { name: "fader", target: "level", kind: "fader", description: "fader", isPerStrip: true },
  { name: "master", target: "master", kind: "fader", description: "the master fader" },
  { name: "pan", target: "pot", kind: "knob", description: "pan knob", isPerStrip: true },
  { name: "mute", target: "mute", kind: "button", description: "mute button", isPerStrip: true },
  { name: "select", target: "select", kind: "button", description: "select button", isPerStrip: true },
  { name: "bankLeft", target: "bank-left", kind: "button", description: "a button for the previous bank" },
  { name: "bankRight", target: "bank-right", kind: "button", description: "a button for the next bank" },
  { name: "sends", target: "sends", kind: "button", description: "a button for sends on faders" },
  { name: "tap", target: "/tempo/tap", kind: "button", description: "a button to tap the tempo" },
  { name: "sync", target: "sync", kind: "button", description: "a button to sync delays to the tempo" },
  { name: "compensation", target: "/pdc/on", kind: "button", description: "a button for delay compensation" },
  { name: "align", target: "align", kind: "button", description: "a button for alignment" },
];

const QUESTIONS = {
  fader: (what: string) => `Move ${what} from end to end.`,
  knob: (what: string) => `Turn ${what} from end to end, or if it has no ends, slowly right and then left.`,
  button: (what: string) => `Press ${what} once.`,
} as const;

/** Time for a touch message, or the other half of a 14-bit pair, to arrive. */
const SETTLE_MS = 200;
/** A button that stays down this long is assumed to latch, unless it is released within `LATE_RELEASE_MS`. */
const HELD_MS = 700;
const LATE_RELEASE_MS = 2500;
/** A pitch bend that gets this far has reached its end. */
const NEAR_TOP = 15_900;

export interface LearnedTopic {
  readonly topic: Topic;
  /** One control for each strip that has it. */
  readonly controls: DetectedControl[];
}

export type Answer = "skip" | "yes" | "finish";

export interface WizardOptions {
  /** One reading for each MIDI message. */
  readonly readings$: Observable<MidiReading>;
  readonly answers$: Observable<Answer>;
  readonly say: (line: string) => void;
  readonly clock?: SchedulerLike;
}

export class LearnWizard {
  readonly learned: LearnedTopic[] = [];
  private readonly known = new Map<
    string,
    { label: string; control: DetectedControl; atMs: number; highest: number }
  >();
  private readonly onValues = new Map<string, number>();
  private readonly unknown$ = new Subject<MidiReading>();
  private readonly clock: SchedulerLike;
  /** Typed answers are queued, since several may come at once. */
  private readonly answers: Answer[] = [];
  private hasMotors?: boolean;

  constructor(private readonly options: WizardOptions) {
    this.clock = options.clock ?? steadyClock;
  }

  labelOf({ source }: MidiReading): string | undefined {
    return this.known.get(midiAddressName(source))?.label;
  }

  async run(): Promise<void> {
    const subscription = this.options.readings$.subscribe((reading) => this.onReading(reading));
    subscription.add(this.options.answers$.subscribe((answer) => this.answers.push(answer)));
    try {
      for (const topic of TOPICS) if (!(await this.askTopic(topic))) return;
    } finally {
      subscription.unsubscribe();
    }
  }

  /** Asks for each control of a topic. Resolves to false if the user chose to finish. */
  private async askTopic(topic: Topic): Promise<boolean> {
    const strips = this.learned.find((each) => each.topic.isPerStrip)?.controls.length ?? MAX_STRIPS;
    const controls: DetectedControl[] = [];
    while (controls.length < (topic.isPerStrip ? strips : 1)) {
      const label = topic.isPerStrip ? `${topic.description} ${controls.length + 1}` : topic.description;
      this.options.say(`${QUESTIONS[topic.kind](label)} Enter if there is none.`);
      const control =
        this.answers.length > 0
          ? undefined
          : await firstValueFrom(merge(this.detect$(topic), this.options.answers$.pipe(map(() => undefined))));
      if (!control) return this.answers.shift() !== "finish";
      if (controls.push(control) === 1) this.learned.push({ topic, controls });
      const entry = { label, control, atMs: this.clock.now(), highest: 0 };
      for (const source of control.sources) this.known.set(midiAddressName(source), entry);
      const { touch } = control;
      if (touch && topic.kind === "fader" && (await this.askAboutMotors())) {
        control.keys.channel = touch.channel;
        control.keys[touch.kind === "cc" ? "touchCc" : "touch"] = touch.number;
        this.known.set(midiAddressName(touch), entry);
      }
      const pairs = Object.entries(control.keys).map(([key, value]) => `${key}: ${value}`);
      this.options.say(`  ${pairs.join(", ")}`);
    }
    return true;
  }

  /** The user is asked, because wrongly assuming a motor would switch soft takeover off. */
  private async askAboutMotors(): Promise<boolean> {
    if (this.hasMotors !== undefined) return this.hasMotors;
    this.options.say("It seems to sense touch. Do the faders have motors? Type y and Enter, or just Enter if not.");
    if (this.answers.length === 0) await firstValueFrom(this.options.answers$);
    this.hasMotors = this.answers[0] === "yes";
    if (this.answers[0] !== "finish") this.answers.shift();
    return this.hasMotors;
  }

  private detect$({ kind }: Topic): Observable<DetectedControl> {
    const detector = new ControlDetector(this.onValues);
    const detect = (): DetectedControl | undefined => (kind === "button" ? detector.pressed() : detector.moved());
    const detections$ = this.unknown$.pipe(
      tap((reading) => detector.add(reading)),
      map(detect),
      filter(Boolean),
      share(),
    );
    return merge(
      detections$.pipe(filter(({ type, keys }) => type === "button" && !keys.latching)),
      detections$.pipe(
        exhaustMap(() => timer(kind === "button" ? HELD_MS : SETTLE_MS, this.clock)),
        map(detect),
        filter(Boolean),
      ),
    );
  }

  /** A learned control cannot answer another question, but may still correct its own `latching` and `top`. */
  private onReading(reading: MidiReading): void {
    const { source, value } = reading;
    const known = this.known.get(midiAddressName(source));
    if (!known) return void this.unknown$.next(reading);
    const { keys } = known.control;
    if (value === 0 && this.clock.now() - known.atMs < LATE_RELEASE_MS) delete keys.latching;
    if (source.kind !== "pitchBend" || value < NEAR_TOP) return;
    known.highest = Math.max(known.highest, value);
    if (known.highest < TOP_14_BIT) keys.top = known.highest;
    else delete keys.top;
  }
}
