import { groupBy, mergeMap, Subject, type Subscription, throttleTime } from "rxjs";

const REPEAT_MS = 10_000;

/** Wraps `log` so that it gets the same message at most once in `REPEAT_MS`, until `running` is unsubscribed. */
export function throttleRepeats(log: (message: string) => void, running: Subscription): (message: string) => void {
  const messages$ = new Subject<string>();
  running.add(messages$.pipe(groupBy(String), mergeMap(throttleTime(REPEAT_MS))).subscribe(log));
  return (message) => messages$.next(message);
}
