/** The time of one fade. It starts when it is first asked, and then waits for `lagSeconds`. */
export class Clock {
  private startSeconds?: number;

  constructor(
    private readonly lengthSeconds: number,
    private readonly lagSeconds = 0,
  ) {}

  /** From 0 to 1. */
  shareAt(seconds: number): number {
    this.startSeconds ??= seconds + this.lagSeconds;
    return Math.min(Math.max((seconds - this.startSeconds) / this.lengthSeconds, 0), 1);
  }
}
