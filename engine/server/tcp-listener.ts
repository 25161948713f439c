/** The engine's TCP port. Until a peer has proved that it has the token, it may send few bytes and take few seconds. */
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { z } from "zod";
import { endpointText, isSameProof, newNonce, type TcpLink, tokenProof, VERSION } from "../protocol/handshake.js";
import { encodeMessage, receiveMessages, sendMessage } from "../protocol/socket.js";
import { causeOf, quoted, UserError } from "../util/errors.js";
import type { Logger } from "../util/logger.js";
import { type RequestFilter, startKeepAlive } from "./keep-alive.js";

const MAX_UNVERIFIED = 32;
const MAX_ANSWER_BYTES = 512;
const ANSWER_MS = 3000;
const RETRY_MS = 1000;
const REPEAT_REFUSAL_MS = 60_000;

const answerSchema = z.object({ type: z.literal("answer"), nonce: z.string(), proof: z.string(), version: z.string() });

export class TcpListener {
  /** Takes each authenticated socket. Until this is set, every peer is disconnected. */
  onAccepted?: (socket: Socket, isAllowed: RequestFilter) => void;
  private readonly listener = createServer({ noDelay: true }, (socket) => this.challenge(socket));
  /** The sockets that have not yet proved the token, oldest first. */
  private readonly unverified = new Set<Socket>();
  private readonly refusedAtMs = { token: -Infinity, version: -Infinity };
  private retry?: NodeJS.Timeout;

  constructor(
    private readonly link: TcpLink,
    private readonly logger: Logger,
  ) {
    this.listener.on("error", () => {
      if (!this.listener.listening) this.retry = setTimeout(() => this.listen(), RETRY_MS);
    });
  }

  get port(): number {
    return (this.listener.address() as AddressInfo | null)?.port ?? this.link.port;
  }

  /** After a restart a busy port is only a warning, and is retried, so that the sound still comes back. */
  async open(isRestart: boolean): Promise<void> {
    this.listen();
    await once(this.listener, "listening").catch((error) => {
      const problem = `${endpointText(this.link)}: cannot listen for bridges here: ${causeOf(error)}.`;
      if (!isRestart) throw new UserError(`${problem} Choose another --listen.`);
      this.logger.warn(`${problem} Trying again.`);
    });
  }

  close(): void {
    clearTimeout(this.retry);
    this.listener.close();
    for (const socket of this.unverified) socket.destroy();
  }

  private listen(): void {
    this.listener.listen(this.link.port, this.link.host);
  }

  private challenge(socket: Socket): void {
    const { unverified, onAccepted } = this;
    const { token, patience = 1 } = this.link;
    socket.on("error", () => socket.destroy());
    if (!onAccepted) return void socket.destroy();
    // The oldest socket is closed to make room, so that idle peers cannot keep a bridge out.
    const [oldest] = unverified;
    if (oldest && unverified.size >= MAX_UNVERIFIED) unverified.delete(oldest.destroy());
    unverified.add(socket);
    const timer = setTimeout(() => socket.destroy(), ANSWER_MS * patience);
    const forget = (): void => {
      clearTimeout(timer);
      unverified.delete(socket);
    };
    const peer = `the bridge at ${socket.remoteAddress}`;
    const nonce = newNonce();
    socket.on("close", forget).on("data", () => socket.bytesRead > MAX_ANSWER_BYTES && socket.destroy());
    sendMessage(socket, { type: "challenge", nonce });

    receiveMessages(socket, MAX_ANSWER_BYTES, (message) => {
      const answer = answerSchema.safeParse(message).data;
      if (!answer || socket.writableEnded || !unverified.has(socket)) return void socket.destroy();
      if (!isSameProof(answer.proof, tokenProof(token, "bridge", nonce, answer.nonce))) {
        socket.end(encodeMessage({ type: "denied" }));
        return this.warnOfRefusal("token", `${peer} was refused: its token is wrong.`);
      }
      const proof = tokenProof(token, "engine", nonce, answer.nonce);
      sendMessage(socket, { type: "welcome", proof, version: VERSION });
      if (answer.version !== VERSION) {
        socket.end();
        const reason = `it is version ${quoted(answer.version)}, not ${VERSION}`;
        return this.warnOfRefusal("version", `${peer} was refused: ${reason}.`);
      }
      forget();
      socket.removeAllListeners("data");
      this.logger.note(`${peer} has joined`);
      const onDropped = (why: string): void => this.logger.warn(`${peer} was dropped: ${why}.`);
      onAccepted(socket, startKeepAlive(socket, patience, onDropped));
    });
  }

  private warnOfRefusal(cause: keyof TcpListener["refusedAtMs"], warning: string): void {
    if (performance.now() - this.refusedAtMs[cause] < REPEAT_REFUSAL_MS) return;
    this.refusedAtMs[cause] = performance.now();
    this.logger.warn(warning);
  }
}
