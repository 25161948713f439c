import { createSocket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { fromEvent, type Observable } from "rxjs";

export interface Datagram {
  readonly bytes: Uint8Array;
  /** The sender's "address:port". */
  readonly sender: string;
  reply(bytes: DataView): void;
}

export interface UdpServer {
  readonly port: number;
  readonly datagrams$: Observable<Datagram>;
  close(): void;
}

/** Room for a burst from a script; the system may allow less. */
const RECEIVE_BUFFER_BYTES = 4 << 20;

export async function listenUdp(host: string, port: number): Promise<UdpServer> {
  const socket = createSocket({ type: isIPv6(host) ? "udp6" : "udp4", recvBufferSize: RECEIVE_BUFFER_BYTES });
  await once(socket.bind(port, host), "listening").catch((error) => {
    socket.close();
    throw error;
  });
  // A reply that cannot be delivered is lost like any other datagram.
  socket.on("error", () => {});
  return {
    port: socket.address().port,
    datagrams$: fromEvent(socket, "message", (bytes: Buffer, from: { address: string; port: number }) => ({
      bytes,
      sender: `${from.address}:${from.port}`,
      reply(answer: DataView): void {
        if (from.port > 0) socket.send(answer, from.port, from.address);
      },
    })),
    close: () => socket.close(),
  };
}
