/** A profile that follows its files. */
import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { BehaviorSubject } from "rxjs";
import { causeOf } from "../../engine/remote.js";
import type { Profile } from "../../surface-config/index.js";
import type { Reporter } from "../reporter.js";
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
  /** Of each file, from just before it was read. */
  private readonly stamps = new Map<string, string>();
  private lastSeen = "";
  private isRefused = false;

  /** Throws if the profile is wrong, unless there is one from before a restart to go on with. */
  constructor(
    private readonly name: string,
    private readonly reporter: Reporter,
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

  private load(): Profile {
    this.stamps.clear();
    return loadProfile(this.name, (path) => this.stamps.set(path, stampOf(path)));
  }

  private reload(): void {
    try {
      const profile = this.load();
      const isNew = !isDeepStrictEqual(profile, this.profile$.value);
      const { desk, extender } = this.profile$.value;
      if (desk !== profile.desk || extender !== profile.extender)
        this.reporter.warn(`profile ${this.name}: desk and extender take effect at the next start.`);
      if (isNew) this.profile$.next(profile);
      if (isNew || this.isRefused) this.reporter.note(`profile ${this.name}: reloaded`);
      this.isRefused = false;
    } catch (error) {
      this.isRefused = true;
      this.reporter.warn(`profile ${this.name}: keeping the last good version.\n${causeOf(error)}`);
    }
  }
}
