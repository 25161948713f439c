/** The WebSocket to the bridge. It reconnects for ever, and keeps nothing to send later. */
import { signal } from "@preact/signals";
import { concat, filter, Observable, of, repeat, share } from "rxjs";
import { parseMessage } from "../../../../engine/portable.js";
import { type FromPage, SOCKET_PATH, type Stamp, type ToPage } from "../../protocol/messages.js";

const RETRY_MS = 400;
const WATCH_MS = 250;
/** Until the bridge has said how long. */
const FIRST_SILENCE_MS = 4000;
const UNAUTHORISED = 401;

/** What is wrong with the way to the bridge, if anything. */
export const outage = signal<"connecting" | "lost" | "refused" | undefined>("connecting");

let current: { readonly socket: WebSocket; seenMs?: number; seenSerial: number } | undefined;

/** A browser does not say why a WebSocket failed. */
async function askWhy(): Promise<void> {
  const response = await fetch(location.href, { method: "HEAD" }).catch(() => undefined);
  if (response && outage.value) outage.value = response.status === UNAUTHORISED ? "refused" : "lost";
}

const connection$ = new Observable<ToPage>((subscriber) => {
  const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}${SOCKET_PATH}${location.search}`);
  const link: typeof current = { socket, seenSerial: 0 };
  let [silentMs, limitMs] = [0, FIRST_SILENCE_MS];
  current = link;
  socket.onmessage = ({ data }) => {
    const message = parseMessage(data) as ToPage;
    silentMs = 0;
    if (message.type === "beat") [link.seenMs, limitMs] = [message.atMs, message.silenceMs];
    if (message.type === "changed") link.seenSerial = message.handled;
    outage.value = undefined;
    subscriber.next(message);
  };
  const end = (): void => {
    if (outage.value !== "refused") outage.value = "lost";
    subscriber.complete();
  };
  socket.onclose = end;
  // Wi-Fi fails without closing anything. Ticks are counted, so that a busy page does not blame the network.
  const watch = setInterval(() => {
    silentMs += WATCH_MS;
    if (silentMs >= limitMs) end();
  }, WATCH_MS);
  return () => {
    clearInterval(watch);
    Object.assign(socket, { onmessage: null, onclose: null }).close();
    current = undefined;
    if (link.seenMs === undefined) void askWhy();
  };
});

export const messages$: Observable<ToPage> = concat(connection$, of<ToPage>({ type: "lost" })).pipe(
  repeat({ delay: RETRY_MS }),
  share(),
);

export const messagesOf = <T extends ToPage["type"]>(type: T): Observable<Extract<ToPage, { type: T }>> =>
  messages$.pipe(filter((message): message is Extract<ToPage, { type: T }> => message.type === type));

export const stamp = (): Stamp => ({ seenMs: current?.seenMs, seenSerial: current?.seenSerial });

export function send(message: FromPage): void {
  if (current?.socket.readyState === WebSocket.OPEN) current.socket.send(JSON.stringify(message));
}
