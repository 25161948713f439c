/** Implements the library's `connect`: finds the console, and waits for its first answer. */
import { firstValueFrom, map, merge, Subject, tap, timer } from "rxjs";
import { endpointText, type TcpLink, UserError } from "../../engine/remote.js";
import { EngineClient } from "../client/engine-client.js";
import { type EngineLink, linkToEngine } from "../transports/engine-link.js";
import { connectionTo } from "./connection.js";
import { findSocket } from "./find-socket.js";
import type { Connection, ConnectOptions } from "./types.js";

const NO_CONSOLE = 'no console is running here. Run "lockstep start".';
const DEFAULT_TIMEOUT_MS = 10_000;
/** The longest that a timer can wait. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** Fails at the first loss, though a link retries for ever. Waits for meters, so that every address can be read. */
async function openClient(link: EngineLink, place: string, timeoutMs: number): Promise<EngineClient> {
  const failures$ = new Subject<string>();
  const events$ = link.events$.pipe(
    tap((event) => event.type === "lost" && failures$.next(event.reason ?? NO_CONSOLE)),
  );
  const client = new EngineClient({ events$, send: (request) => link.send(request) });
  const silence$ = timer(timeoutMs).pipe(map(() => `no console has answered for ${timeoutMs / 1000} s.`));
  const first = await firstValueFrom(merge(client.meters$, failures$, silence$));
  if (typeof first !== "string") return client;
  client.close();
  throw new UserError(`${place}: ${first}`);
}

function checkedLink({ host, port, token }: TcpLink): TcpLink {
  if (typeof host === "string" && typeof token === "string" && Number.isInteger(port) && port > 0 && port < 2 ** 16)
    return { host, port, token };
  throw new UserError("engine: give its host and token as text, and its port as a number.");
}

export async function openConnection(options: ConnectOptions): Promise<Connection> {
  const timeoutMs = Math.min(options.timeoutMs ?? DEFAULT_TIMEOUT_MS, MAX_TIMEOUT_MS);
  if (!(timeoutMs > 0)) throw new UserError("timeoutMs: It must be a number above 0.");
  const place = options.engine ? checkedLink(options.engine) : await findSocket(options);
  const name = typeof place === "string" ? place : endpointText(place);
  return connectionTo(await openClient(linkToEngine(place), name, timeoutMs), timeoutMs);
}
