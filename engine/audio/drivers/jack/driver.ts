/** JACK, and PipeWire through its JACK library. */
import { quoted, UserError } from "../../../files/errors.js";
import { suggestion } from "../../../files/suggest.js";
import { VITAL } from "../../vitals.js";
import { DEFAULT_PRIORITY, type DeviceRequest, type Driver } from "../driver.js";
import { Client } from "./client.js";
import { type JackHandle, pumpJack } from "./direct-pump.js";
import { JackPorts } from "./ports.js";

const CLIENT_NAME = "lockstep";
/** The server may change its block at any time, up to this. */
const MAX_BLOCK_FRAMES = 8192;

function prepare(client: Client, name: string, request: DeviceRequest): JackPorts {
  const { device, blockFrames, vitals } = request;
  if (device !== undefined && !client.otherClients.includes(device)) {
    throw new UserError(`JACK has no client ${quoted(device)}.${suggestion(device, client.otherClients)}`);
  }
  const serverFrames = client.call<number>("uint32_t jack_get_buffer_size(void*)");
  if (blockFrames !== undefined && blockFrames !== serverFrames) {
    request.warn(
      `the JACK server sets the block, at ${serverFrames} frames. "jack_bufsize ${blockFrames}" changes it.`,
    );
  }
  const ports = new JackPorts(client, name, request);
  client.listen("int jack_set_xrun_callback(void*, void*, void*)", () => {
    Atomics.add(vitals, VITAL.dropouts, 1);
    return 0;
  });
  client.listen("void jack_on_shutdown(void*, void*, void*)", () => {
    request.onLost("the JACK server has gone. Start it again.");
    return 0;
  });
  return ports;
}

export const jack: Driver<JackHandle> = {
  list() {
    const client = new Client(`${CLIENT_NAME}-devices`);
    const devices = client.otherClients.map((name) => {
      const { sources, sinks } = client.portsOf(name);
      return { name, inputs: sources.length, outputs: sinks.length };
    });
    client.close();
    return devices;
  },

  open(request) {
    const client = new Client(CLIENT_NAME);
    try {
      const name = client.call<string>("const char* jack_get_client_name(void*)");
      const priority = client.call<number>("int jack_client_real_time_priority(void*)");
      const ports = prepare(client, name, request);
      return {
        title: `JACK client "${name}"`,
        rateHz: client.call<number>("uint32_t jack_get_sample_rate(void*)"),
        priority: priority > 0 ? priority : DEFAULT_PRIORITY,
        inputs: request.inputs,
        outputs: request.outputs,
        maxBlockFrames: MAX_BLOCK_FRAMES,
        interleaved: false,
        handle: { client: client.pointer, inputs: ports.inputs.table, outputs: ports.outputs.table },
        connect: () =>
          ports
            .wireNew()
            .then(() => ports.poll())
            .then(() => ports.poll()),
        widen: (counts) => ports.widen(counts),
        pollCables: () => ports.poll(),
        // Closing would free the client under the pump, which may still be waiting on it.
        close: () => client.request("int jack_deactivate(void*)"),
      };
    } catch (error) {
      client.close();
      throw error;
    }
  },

  pump: pumpJack,
};
