/** The page's HTTP server, and the door to its WebSocket. */
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { finalize, Subscription } from "rxjs";
import { causeOf, errorCode, printable, UserError } from "../../../engine/remote.js";
import { Peer, socketServer } from "../../transports/websocket.js";
import { SOCKET_PATH, TOKEN_KEY } from "../protocol/messages.js";
import { Auth, type AuthOptions, type Grant } from "./auth.js";
import { BrowserClient, type Services } from "./browser-client.js";
import { type PageFile, readPage } from "./files.js";
import { findPlugins } from "./plugins.js";

export interface PageOptions extends Omit<AuthOptions, "bound"> {
  /** Whether a free port will do if this one is taken. */
  readonly isPortLoose: boolean;
}

export interface PageServer {
  readonly port: number;
  readonly isOpen: boolean;
  /** To the whole console. */
  readonly links: readonly string[];
  close(): void;
}

/** For each link, so that no musician can lock the engineer out. */
const MAX_PAGES = 16;
const MAX_CONNECTIONS = 512;
const REQUEST_TIMEOUT_MS = 10_000;

interface Refusal {
  readonly status: number;
  readonly text: string;
}

const REFUSALS = {
  host: { status: 403, text: "The console is not known by this name. --http-name adds one." },
  origin: { status: 403, text: "Only the console's own page may connect." },
  token: { status: 401, text: "This link is not valid. Ask the engineer for the console's current one." },
  path: { status: 404, text: "There is no such page." },
  method: { status: 405, text: "Pages can only be read." },
  crowd: { status: 503, text: `This link is open on ${MAX_PAGES} pages already.` },
} satisfies Record<string, Refusal>;

function partsOf({ url = "" }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [, path = "", query] = /^([^?]*)(.*)$/s.exec(url) ?? [];
  return { path, query: new URLSearchParams(query) };
}

/** Scripts and styles hold no secret, so only the page itself asks for the token. */
function answer(request: IncomingMessage, response: ServerResponse, gate: Auth, files: Map<string, PageFile>): void {
  const { path, query } = partsOf(request);
  const file = files.get(path);
  const refuse = ({ status, text }: Refusal): unknown =>
    response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(`${text}\n`);
  if (!gate.isOwnHost(request)) refuse(REFUSALS.host);
  else if (request.method !== "GET" && request.method !== "HEAD") refuse(REFUSALS.method);
  else if (!file) refuse(REFUSALS.path);
  else if (path === "/" && !gate.passFor(query)) refuse(REFUSALS.token);
  else {
    const sockets = gate.isOpen ? `ws://${request.headers.host}` : "";
    response.writeHead(200, {
      "Content-Type": file.type,
      "Content-Length": file.bytes.length,
      "Cache-Control": "no-store",
      "Content-Security-Policy": `default-src 'self'; connect-src 'self' ${sockets}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
      "Referrer-Policy": "no-referrer",
      "X-Content-Type-Options": "nosniff",
    });
    response.end(file.bytes);
  }
}

function admit(request: IncomingMessage, gate: Auth, pages: ReadonlySet<Grant>): Grant | Refusal {
  const { path, query } = partsOf(request);
  if (!gate.isOwnHost(request)) return REFUSALS.host;
  if (!gate.isOwnOrigin(request)) return REFUSALS.origin;
  if (path !== SOCKET_PATH) return REFUSALS.path;
  const pass = gate.passFor(query);
  if (!pass) return REFUSALS.token;
  return [...pages].filter(({ mix }) => mix === pass.mix).length < MAX_PAGES ? pass : REFUSALS.crowd;
}

function turnAway(socket: Duplex, { status, text }: Refusal): void {
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Length: ${text.length}`;
  socket.end(`${head}\r\n\r\n${text}`, () => socket.destroy());
}

async function listen(server: Server, { host, port, isPortLoose }: Omit<PageOptions, "secret">): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), "listening");
    return server.address() as AddressInfo;
  } catch (error) {
    if (isPortLoose && errorCode(error) === "EADDRINUSE") return listen(server, { host, port: 0, isPortLoose: false });
    throw new UserError(
      `the page cannot listen on ${printable(host)}:${port}: ${causeOf(error)}. Choose another with --http or --http-host.`,
    );
  }
}

export async function servePage(
  options: PageOptions,
  services: Omit<Services, "gate" | "plugins">,
  warn: (message: string) => void,
): Promise<PageServer> {
  const files = readPage();
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS, connectionsCheckingInterval: REQUEST_TIMEOUT_MS });
  server.maxConnections = MAX_CONNECTIONS;
  const { address: bound, port } = await listen(server, options);
  const gate = new Auth({ ...options, bound, port });
  const sockets = socketServer();
  const pages = new Set<Grant>();
  const running = new Subscription();

  server.on("error", (error) => warn(`page: ${causeOf(error)}`));
  server.on("request", (request, response) => answer(request, response, gate, files));
  server.on("upgrade", (request, socket, head) => {
    socket.on("error", () => socket.destroy());
    const pass = admit(request, gate, pages);
    if ("status" in pass) return turnAway(socket, pass);
    sockets.handleUpgrade(request, socket, head, (webSocket) => {
      const who = `page: the one at ${request.socket.remoteAddress}`;
      const onDropped = (why: string): void => warn(`${who} was dropped: ${why}.`);
      const session = new BrowserClient(new Peer(webSocket, services.patience, onDropped), pass, {
        ...services,
        gate,
        plugins: findPlugins,
      });
      pages.add(pass);
      const run$ = session.run().pipe(finalize(() => pages.delete(pass)));
      running.add(run$.subscribe({ error: (error) => onDropped(causeOf(error)) }));
    });
  });

  return {
    port,
    isOpen: gate.isOpen,
    links: gate.origins.map((origin) => `${origin}/${gate.isOpen ? `?${TOKEN_KEY}=${gate.tokenFor()}` : ""}`),
    close() {
      running.unsubscribe();
      server.close().closeAllConnections();
    },
  };
}
