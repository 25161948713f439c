/** A profile that reloads when its files change. */
import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { BehaviorSubject } from "rxjs";
import { causeOf, ignoreErrors, type Logger } from "../../engine/remote.js";
import type { Profile } from "../../surface-config/index.js";
import { entryLabel, type LearnedEntry, learnedFile, overlayOf, readLearned, writeLearned } from "./learned.js";
import { loadProfile } from "./load.js";

/** Changes when the file does. Files are polled because editors save by renaming, which ends a file watch. */
function stampOf(path: string): string {
  const stats = ignoreErrors(() => statSync(path));
  return stats ? [stats.ino, stats.size, stats.ctimeMs].join() : "";
}

export class LiveProfile {
  readonly profile$: BehaviorSubject<Profile>;
  readonly learned$ = new BehaviorSubject<readonly LearnedEntry[]>([]);
  /** Each file's stamp, taken just before the file was read. */
  private readonly stamps = new Map<string, string>();
  private lastSeen = "";
  private isRefused = false;

  /** Throws if the profile is invalid, unless there is an `earlier` version from before a restart. */
  constructor(
    private readonly name: string,
    private readonly logger: Logger,
    earlier?: Profile,
  ) {
    this.profile$ = new BehaviorSubject(earlier ?? this.load());
    if (earlier) this.reload();
  }

  /** Reloads once a change has been stable for two calls, so that a half-written file is not read. */
  poll(): void {
    const seen = [...this.stamps.keys()].map(stampOf).join(" ");
    if (seen === this.lastSeen && seen !== [...this.stamps.values()].join(" ")) this.reload();
    this.lastSeen = seen;
  }

  /** Replaces a control's learned entry, or without `entry` removes it. An invalid entry throws, and is not saved. */
  relearn(label: string, entry?: LearnedEntry): void {
    const path = learnedFile(this.name);
    const learned = [...readLearned(path).filter((other) => entryLabel(other) !== label), ...(entry ? [entry] : [])];
    if (entry) loadProfile(this.name, undefined, (base) => overlayOf(path, learned, base));
    writeLearned(path, learned);
    this.reload();
  }

  /** An edit may remove a control that a learned entry needs. The profile then loads without the learned entries. */
  private load(): Profile {
    const stamp = (path: string): unknown => this.stamps.set(path, stampOf(path));
    this.stamps.clear();
    const plain = loadProfile(this.name, stamp);
    const path = learnedFile(this.name);
    stamp(path);
    try {
      const learned = readLearned(path);
      this.learned$.next(learned);
      return learned.length > 0 ? loadProfile(this.name, undefined, (base) => overlayOf(path, learned, base)) : plain;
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
