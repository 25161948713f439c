/** A WebSocket whose other end can cost this process little, whatever it does. */
import { Observable } from "rxjs";
import { type WebSocket, WebSocketServer } from "ws";

const MAX_MESSAGE_BYTES = 16_384;
/** More than ten fingers make on a fast screen. */
const MESSAGES_PER_SECOND = 2000;
const PING_MS = 1000;
/** A ping waits behind all that was sent before it, so this also limits how far behind a peer may fall. */
const MAX_UNANSWERED_PINGS = 5;
const REMEMBERED_PINGS = 8;
const POLICY_VIOLATION = 1008;

/** Only large messages are compressed: a big show's tree would otherwise take seconds over poor Wi-Fi. */
export const socketServer = (): WebSocketServer =>
  new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    clientTracking: false,
    autoPong: false,
    perMessageDeflate: {
      threshold: MAX_MESSAGE_BYTES,
      serverNoContextTakeover: true,
      zlibDeflateOptions: { level: 1 },
    },
  });

export class Peer {
  /** Completes when the peer has gone. Unsubscribing cuts it off. */
  readonly texts$: Observable<string>;
  private allowance = MESSAGES_PER_SECOND;
  private countedAtMs = performance.now();
  private unansweredPings = 0;
  private isDropped = false;
  private readonly roundTripsMs: number[] = [];

  constructor(
    private readonly socket: WebSocket,
    patience: number,
    private readonly onDropped: (why: string) => void,
  ) {
    socket.on("error", (error) => this.drop(`it broke the protocol (${error.message})`));
    this.texts$ = new Observable((subscriber) => {
      let [ping, pingedAtMs] = [0, 0];
      const sendPing = (): void => {
        pingedAtMs = performance.now();
        socket.ping(++ping);
      };
      socket.on("close", () => subscriber.complete());
      socket.on("message", (data, isBinary) => {
        if (isBinary) this.drop("it sent bytes, and not text");
        if (this.spend(1)) subscriber.next(String(data));
      });
      socket.on("ping", (data) => this.spend(1) && !this.isBehind && socket.pong(data));
      socket.on("pong", (data) => {
        if (!this.spend(1)) return;
        this.unansweredPings = Math.min(this.unansweredPings, Math.max(0, ping - Number(data)) || 0);
        if (Number(data) === ping) this.roundTripsMs[ping % REMEMBERED_PINGS] = performance.now() - pingedAtMs;
      });
      const timer = setInterval(() => {
        const isClosing = socket.readyState !== socket.OPEN;
        if (!isClosing && this.unansweredPings++ < MAX_UNANSWERED_PINGS * patience) return sendPing();
        if (!isClosing) onDropped("it is too slow, or has gone");
        socket.terminate();
      }, PING_MS);
      sendPing();
      return () => {
        clearInterval(timer);
        socket.terminate();
      };
    });
  }

  /** Nothing should be sent while it is, so that nothing is queued. */
  get isBehind(): boolean {
    return this.socket.bufferedAmount > 0 || this.unansweredPings > 1;
  }

  /** The quickest of the last few round trips: how slow the link is when it is not stalled. */
  get roundTripMs(): number {
    const known = this.roundTripsMs.filter(Number.isFinite);
    return known.length > 0 ? Math.min(...known) : 0;
  }

  send(text: string): void {
    this.socket.send(text);
  }

  /** Counts as this many messages. Returns whether the peer is still heeded. */
  spend(messages: number): boolean {
    const nowMs = performance.now();
    const earned = ((nowMs - this.countedAtMs) * MESSAGES_PER_SECOND) / 1000;
    this.allowance = Math.min(this.allowance + earned, MESSAGES_PER_SECOND) - messages;
    this.countedAtMs = nowMs;
    if (this.allowance < 0) this.drop("it sent too many messages");
    return this.socket.readyState === this.socket.OPEN;
  }

  /** It is told why, and nothing more is read from it. */
  drop(why: string): void {
    if (!this.isDropped) this.onDropped(why);
    this.isDropped = true;
    this.socket.close(POLICY_VIOLATION, why.slice(0, 100));
    this.socket.pause();
  }
}
