import { asyncScheduler, connect, debounceTime, map, merge, type OperatorFunction, type SchedulerLike } from "rxjs";

/** Real time, which setting the system's date does not move. */
export const steadyClock: SchedulerLike = {
  now: () => performance.now(),
  schedule: asyncScheduler.schedule.bind(asyncScheduler),
};

/** Passes everything on, and says `then` once nothing has come for a while. A run of values costs one timer. */
export function lapsing<T, U>(afterMs: number, then: U, clock: SchedulerLike): OperatorFunction<T, T | U> {
  return connect((values$) =>
    merge(
      values$,
      values$.pipe(
        debounceTime(afterMs, clock),
        map(() => then),
      ),
    ),
  );
}
