import { asyncScheduler, connect, debounceTime, map, merge, type OperatorFunction, type SchedulerLike } from "rxjs";

/** A monotonic clock: setting the system's date does not move it. */
export const steadyClock: SchedulerLike = {
  now: () => performance.now(),
  schedule: asyncScheduler.schedule.bind(asyncScheduler),
};

/** Passes every value on, and emits `idleValue` after `afterMs` without one. A burst of values costs one timer. */
export function revertAfter<T, U>(afterMs: number, idleValue: U, clock: SchedulerLike): OperatorFunction<T, T | U> {
  return connect((values$) =>
    merge(
      values$,
      values$.pipe(
        debounceTime(afterMs, clock),
        map(() => idleValue),
      ),
    ),
  );
}
