/** One connection to an engine on another machine: the bridge's side of the handshake, and of the heartbeat. */
import { connect, type Socket } from "node:net";
import {
  causeOf,
  type EngineMessage,
  errorCode,
  type Handshake,
  isSameProof,
  type KeepAlive,
  newNonce,
  quoted,
  resetSocket,
  sendMessage,
  TCP_LINK_MS,
  type TcpLink,
  tokenProof,
  VERSION,
} from "../../engine/remote.js";

export interface LinkLoss {
  /** For the user: what went wrong and what to do. Only a remote link gives a reason. */
  readonly reason?: string;
  /** Set if the token or the version is wrong, so that retrying alone will not help. */
  readonly isRefusal?: boolean;
}

export interface EngineConnection {
  readonly socket: Socket;
  /** Handles handshake and heartbeat messages itself, and returns any other message. */
  handleMessage(message: unknown): EngineMessage | undefined;
  /** Why the socket closed. */
  readonly loss?: LinkLoss;
}

const NO_ANSWER = "it does not answer. Check the cable and the address.";
const CLOSED = "it closed the connection.";
const NOT_AN_ENGINE = "what answers there is not a Lockstep engine. Check the port.";
const WRONG_TOKEN = "the token is wrong. Use the one that the engine prints as it starts.";
const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing is listening there. Start the engine with --listen 0.0.0.0:PORT.",
  ENOTFOUND: "no machine has that name.",
  ECONNRESET: CLOSED,
  EPIPE: CLOSED,
  EHOSTUNREACH: NO_ANSWER,
  ENETUNREACH: NO_ANSWER,
};

export class RemoteConnection implements EngineConnection {
  readonly socket: Socket;
  loss?: LinkLoss;
  private stage: "challenge" | "welcome" | "greeting" | "open" = "challenge";
  private engineProof = "";

  constructor(private readonly link: TcpLink) {
    const { host, port, patience = 1 } = link;
    const socket = connect({ host, port, noDelay: true });
    this.socket = socket;
    // Counts timer ticks, not elapsed time, so that a pause of this process is not blamed on the engine.
    let silentMs = 0;
    const timer = setInterval(() => {
      silentMs += TCP_LINK_MS.beat;
      // The operating system accepts the connection even while the engine is busy, so the greeting gets longer.
      const limitMs = socket.connecting || this.stage === "open" ? TCP_LINK_MS.silence : TCP_LINK_MS.greeting;
      if (silentMs >= limitMs * patience) this.end({ reason: NO_ANSWER });
    }, TCP_LINK_MS.beat);
    socket.on("data", () => {
      if (this.stage === "open" || this.stage === "greeting") silentMs = 0;
    });
    socket.on("error", (error) => this.end({ reason: NETWORK_CAUSES[errorCode(error) ?? ""] ?? `${causeOf(error)}.` }));
    socket.on("close", () => {
      clearInterval(timer);
      this.loss ??= { reason: this.stage === "challenge" && socket.bytesRead > 0 ? NOT_AN_ENGINE : CLOSED };
    });
  }

  handleMessage(message: unknown): EngineMessage | undefined {
    if (this.stage === "challenge" || this.stage === "welcome") return void this.stepHandshake(Object(message));
    this.stage = "open";
    const incoming = message as EngineMessage | KeepAlive;
    return incoming.type === "beat" ? void sendMessage(this.socket, incoming) : incoming;
  }

  private stepHandshake(incoming: Handshake): void {
    const { token } = this.link;
    if (this.stage === "challenge" && incoming.type === "challenge") {
      const nonce = newNonce();
      this.stage = "welcome";
      this.engineProof = tokenProof(token, "engine", incoming.nonce, nonce);
      const proof = tokenProof(token, "bridge", incoming.nonce, nonce);
      sendMessage(this.socket, { type: "answer", nonce, proof, version: VERSION });
    } else if (incoming.type === "denied") {
      this.end({ reason: WRONG_TOKEN, isRefusal: true });
    } else if (
      this.stage !== "welcome" ||
      incoming.type !== "welcome" ||
      !isSameProof(incoming.proof, this.engineProof)
    ) {
      this.end({ reason: NOT_AN_ENGINE });
    } else if (incoming.version !== VERSION) {
      const mismatch = `it is version ${quoted(String(incoming.version))}, and this is ${VERSION}.`;
      this.end({ reason: `${mismatch} Install the same on both machines.`, isRefusal: true });
    } else {
      this.stage = "greeting";
    }
  }

  private end(loss: LinkLoss): void {
    this.loss ??= loss;
    resetSocket(this.socket);
  }
}
