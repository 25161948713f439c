/** An engine that listens on TCP, and ways to reach it. */
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { EngineClient } from "../../../bridge/client/engine-client.js";
import { linkToEngine } from "../../../bridge/transports/engine-link.js";
import { until } from "../wait.js";

/** The `lockstep bridge` command that an engine prints: its arguments, and its host, port and token. */
export async function bridgeCommandOf(running) {
  const [, command, host, port, token] = await running.printed(
    /lockstep (bridge --engine (\S+):(\d+) --token (\w+))\n/,
  );
  return { args: command.split(" "), link: { host, port: Number(port), token } };
}

export async function connectClient(place) {
  const client = new EngineClient(linkToEngine(place));
  onTestFinished(() => client.close());
  await until(() => client.isConnected);
  return Object.assign(client, { read: (address) => client.settings.get(address).value });
}

export async function serve(onConnection, port = 0) {
  const server = createServer((socket) => onConnection(socket.on("error", () => {}))).listen(port, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return server;
}

/** A TCP relay. After `cut` it silently holds all traffic, and `mend` delivers what it held. */
export async function relayTo({ host, port }) {
  let held;
  const pass = (action) => (held ? held.push(action) : action());
  const cable = {
    carried: "",
    cut() {
      held = [];
    },
    mend() {
      for (const action of held) action();
      held = undefined;
    },
  };
  const join = (from, to) => {
    from.on("close", () => pass(() => to.end()));
    from.on("data", (bytes) => {
      cable.carried += bytes;
      pass(() => to.write(bytes));
    });
  };
  const server = await serve((near) => {
    const far = connect(port, host).on("error", () => {});
    join(near, far);
    join(far, near);
  });
  return Object.assign(cable, { port: server.address().port });
}
