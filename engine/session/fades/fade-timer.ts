/** Times one fade. The fade begins `lagSeconds` after the first call of `progressAt`. */
export class FadeTimer {
  private startSeconds?: number;

  constructor(
    readonly lengthSeconds: number,
    private readonly lagSeconds = 0,
  ) {}

  /** How much of the fade is done, from 0 to 1. */
  progressAt(seconds: number): number {
    this.startSeconds ??= seconds + this.lagSeconds;
    return Math.min(Math.max((seconds - this.startSeconds) / this.lengthSeconds, 0), 1);
  }
}
