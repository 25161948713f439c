/** The engine's TCP port. Until a peer has proved the token it gets a challenge, a few bytes and a few seconds. */
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { z } from "zod";
import { endpointText, isSameProof, type Link, newNonce, proofOf, VERSION } from "../protocol/handshake.js";
import { lineOf, receive, send } from "../protocol/socket.js";
import type { Logger } from "../storage/open-show.js";
import { causeOf, quoted, UserError } from "../util/errors.js";
import { keepWatch, type Vet } from "./keep-alive.js";

const MAX_STRANGERS = 32;
const MAX_ANSWER_BYTES = 512;
const ANSWER_MS = 3000;
const RETRY_MS = 1000;
const REPEAT_REFUSAL_MS = 60_000;

const answerSchema = z.object({ type: z.literal("answer"), nonce: z.string(), proof: z.string(), version: z.string() });

export class TcpListener {
  /** Until this is set, everyone is turned away. */
  admit?: (socket: Socket, vet: Vet) => void;
  private readonly listener = createServer({ noDelay: true }, (socket) => this.challenge(socket));
  /** Oldest first. */
  private readonly strangers = new Set<Socket>();
  private readonly refusedAtMs = { token: -Infinity, version: -Infinity };
  private retry?: NodeJS.Timeout;

  constructor(
    private readonly link: Link,
    private readonly voice: Logger,
  ) {
    this.listener.on("error", () => {
      if (!this.listener.listening) this.retry = setTimeout(() => this.listen(), RETRY_MS);
    });
  }

  get port(): number {
    return (this.listener.address() as AddressInfo | null)?.port ?? this.link.port;
  }

  /** After a restart it only warns, and keeps trying: a port must not keep the sound from coming back. */
  async open(isRestart: boolean): Promise<void> {
    this.listen();
    await once(this.listener, "listening").catch((error) => {
      const problem = `${endpointText(this.link)}: cannot listen for bridges here: ${causeOf(error)}.`;
      if (!isRestart) throw new UserError(`${problem} Choose another --listen.`);
      this.voice.warn(`${problem} Trying again.`);
    });
  }

  close(): void {
    clearTimeout(this.retry);
    this.listener.close();
    for (const socket of this.strangers) socket.destroy();
  }

  private listen(): void {
    this.listener.listen(this.link.port, this.link.host);
  }

  private challenge(socket: Socket): void {
    const { strangers, admit } = this;
    const { token, patience = 1 } = this.link;
    socket.on("error", () => socket.destroy());
    if (!admit) return void socket.destroy();
    // The oldest makes room, so that idle connections cannot keep a bridge out.
    const [oldest] = strangers;
    if (oldest && strangers.size >= MAX_STRANGERS) strangers.delete(oldest.destroy());
    strangers.add(socket);
    const timer = setTimeout(() => socket.destroy(), ANSWER_MS * patience);
    const forget = (): void => {
      clearTimeout(timer);
      strangers.delete(socket);
    };
    const who = `the bridge at ${socket.remoteAddress}`;
    const nonce = newNonce();
    socket.on("close", forget).on("data", () => socket.bytesRead > MAX_ANSWER_BYTES && socket.destroy());
    send(socket, { type: "challenge", nonce });

    receive(socket, MAX_ANSWER_BYTES, (message) => {
      const answer = answerSchema.safeParse(message).data;
      if (!answer || socket.writableEnded || !strangers.has(socket)) return void socket.destroy();
      if (!isSameProof(answer.proof, proofOf(token, "bridge", nonce, answer.nonce))) {
        socket.end(lineOf({ type: "denied" }));
        return this.refuse("token", `${who} was refused: its token is wrong.`);
      }
      send(socket, { type: "welcome", proof: proofOf(token, "engine", nonce, answer.nonce), version: VERSION });
      if (answer.version !== VERSION) {
        socket.end();
        return this.refuse("version", `${who} was refused: it is version ${quoted(answer.version)}, not ${VERSION}.`);
      }
      forget();
      socket.removeAllListeners("data");
      this.voice.note(`${who} has joined`);
      const onDropped = (why: string): void => this.voice.warn(`${who} was dropped: ${why}.`);
      admit(socket, keepWatch(socket, patience, onDropped));
    });
  }

  private refuse(cause: keyof TcpListener["refusedAtMs"], warning: string): void {
    if (performance.now() - this.refusedAtMs[cause] < REPEAT_REFUSAL_MS) return;
    this.refusedAtMs[cause] = performance.now();
    this.voice.warn(warning);
  }
}
