/** A profile that follows its files. */
import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { BehaviorSubject } from "rxjs";
import { causeOf } from "../../engine/remote.js";
import type { Profile } from "../../surface-config/index.js";
import type { Logger } from "../client/logger.js";
import { entryLabel, type LearnedEntry, learnedFile, overlayOf, readLearned, writeLearned } from "./learned.js";
import { loadProfile } from "./load.js";

/** Polled, because editors save by renaming, which a watch on the file does not outlive. */
function stampOf(path: string): string {
  try {
    const { ino, size, ctimeMs } = statSync(path);
    return [ino, size, ctimeMs].join();
  } catch {
    return "";
  }
}

export class LiveProfile {
  readonly profile$: BehaviorSubject<Profile>;
  readonly learned$ = new BehaviorSubject<readonly LearnedEntry[]>([]);
  /** Of each file, from just before it was read. */
  private readonly stamps = new Map<string, string>();
  private lastSeen = "";
  private isRefused = false;

  /** Throws if the profile is wrong, unless there is one from before a restart to go on with. */
  constructor(
    private readonly name: string,
    private readonly logger: Logger,
    earlier?: Profile,
  ) {
    this.profile$ = new BehaviorSubject(earlier ?? this.load());
    if (earlier) this.reload();
  }

  /** Reloads once a change has stood from one call to the next, so that a file is not read half written. */
  poll(): void {
    const seen = [...this.stamps.keys()].map(stampOf).join(" ");
    if (seen === this.lastSeen && seen !== [...this.stamps.values()].join(" ")) this.reload();
    this.lastSeen = seen;
  }

  /** Gives a control a new entry, or with none its own mapping back. Throws if that cannot be, and then writes nothing. */
  relearn(label: string, entry?: LearnedEntry): void {
    const path = learnedFile(this.name);
    const learned = [...readLearned(path).filter((other) => entryLabel(other) !== label), ...(entry ? [entry] : [])];
    if (entry) loadProfile(this.name, undefined, (under) => overlayOf(path, learned, under));
    writeLearned(path, learned);
    this.reload();
  }

  /** An edit of the profile may leave what was learned without a control, and that must not take the surface away. */
  private load(): Profile {
    const stamp = (path: string): unknown => this.stamps.set(path, stampOf(path));
    this.stamps.clear();
    const plain = loadProfile(this.name, stamp);
    const path = learnedFile(this.name);
    stamp(path);
    try {
      const learned = readLearned(path);
      this.learned$.next(learned);
      return learned.length > 0 ? loadProfile(this.name, undefined, (under) => overlayOf(path, learned, under)) : plain;
    } catch (error) {
      this.logger.warn(`profile ${this.name}: going on without what was learned.\n${causeOf(error)}`);
      return plain;
    }
  }

  private reload(): void {
    try {
      const profile = this.load();
      const isNew = !isDeepStrictEqual(profile, this.profile$.value);
      const { desk, extender } = this.profile$.value;
      if (desk !== profile.desk || extender !== profile.extender)
        this.logger.warn(`profile ${this.name}: desk and extender take effect at the next start.`);
      if (isNew) this.profile$.next(profile);
      if (isNew || this.isRefused) this.logger.note(`profile ${this.name}: reloaded`);
      this.isRefused = false;
    } catch (error) {
      this.isRefused = true;
      this.logger.warn(`profile ${this.name}: keeping the last good version.\n${causeOf(error)}`);
    }
  }
}
