/** One connection to an engine on another machine: the bridge's side of the handshake, and of the heartbeat. */
import { connect, type Socket } from "node:net";
import {
  abort,
  causeOf,
  type EngineMessage,
  errorCode,
  type Handshake,
  isSameProof,
  type KeepAlive,
  LINK_MS,
  type Link,
  newNonce,
  proofOf,
  quoted,
  send,
  VERSION,
} from "../../engine/remote.js";

export interface Loss {
  /** In words, with the cure. Only for an engine on another machine. */
  readonly reason?: string;
  /** Trying again will not help until someone has changed something. */
  readonly isRefusal?: boolean;
}

export interface Connection {
  readonly socket: Socket;
  /** Takes each message, and gives back those that are for the desk. */
  sift(message: unknown): EngineMessage | undefined;
  /** Why it closed. */
  readonly loss?: Loss;
}

const SILENT = "it does not answer. Check the cable and the address.";
const CLOSED = "it closed the connection.";
const STRANGE = "what answers there is not a Lockstep engine. Check the port.";
const WRONG_TOKEN = "the token is wrong. Use the one that the engine prints as it starts.";
const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing is listening there. Start the engine with --listen 0.0.0.0:PORT.",
  ENOTFOUND: "no machine has that name.",
  ECONNRESET: CLOSED,
  EPIPE: CLOSED,
  EHOSTUNREACH: SILENT,
  ENETUNREACH: SILENT,
};

export class RemoteConnection implements Connection {
  readonly socket: Socket;
  loss?: Loss;
  private stage: "challenge" | "welcome" | "greeting" | "open" = "challenge";
  private engineProof = "";

  constructor(private readonly link: Link) {
    const { host, port, patience = 1 } = link;
    const socket = connect({ host, port, noDelay: true });
    this.socket = socket;
    // Counts beats, not time, so that a pause of this process is not blamed on the engine.
    let silentMs = 0;
    const timer = setInterval(() => {
      silentMs += LINK_MS.beat;
      // A busy engine's system still takes the connection, and then the engine is given longer.
      const limitMs = socket.connecting || this.stage === "open" ? LINK_MS.silence : LINK_MS.greeting;
      if (silentMs >= limitMs * patience) this.end({ reason: SILENT });
    }, LINK_MS.beat);
    socket.on("data", () => {
      if (this.stage === "open" || this.stage === "greeting") silentMs = 0;
    });
    socket.on("error", (error) => this.end({ reason: NETWORK_CAUSES[errorCode(error) ?? ""] ?? `${causeOf(error)}.` }));
    socket.on("close", () => {
      clearInterval(timer);
      this.loss ??= { reason: this.stage === "challenge" && socket.bytesRead > 0 ? STRANGE : CLOSED };
    });
  }

  sift(message: unknown): EngineMessage | undefined {
    if (this.stage === "challenge" || this.stage === "welcome") return void this.shake(Object(message));
    this.stage = "open";
    const said = message as EngineMessage | KeepAlive;
    return said.type === "beat" ? void send(this.socket, said) : said;
  }

  private shake(said: Handshake): void {
    const { token } = this.link;
    if (this.stage === "challenge" && said.type === "challenge") {
      const nonce = newNonce();
      this.stage = "welcome";
      this.engineProof = proofOf(token, "engine", said.nonce, nonce);
      send(this.socket, {
        type: "answer",
        nonce,
        proof: proofOf(token, "bridge", said.nonce, nonce),
        version: VERSION,
      });
    } else if (said.type === "denied") {
      this.end({ reason: WRONG_TOKEN, isRefusal: true });
    } else if (this.stage !== "welcome" || said.type !== "welcome" || !isSameProof(said.proof, this.engineProof)) {
      this.end({ reason: STRANGE });
    } else if (said.version !== VERSION) {
      const reason = `it is version ${quoted(String(said.version))}, and this is ${VERSION}. Install the same on both machines.`;
      this.end({ reason, isRefusal: true });
    } else {
      this.stage = "greeting";
    }
  }

  private end(loss: Loss): void {
    this.loss ??= loss;
    abort(this.socket);
  }
}
