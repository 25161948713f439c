// Runs inside the virtual machine. Its argument is the process id of a console, which it tests and then stops.
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { Input, Output } from "@julusian/midi";
import { listMidiInputs, listMidiOutputs, openMidi } from "../../dist/bridge/transports/midi.js";
import { PortClaim } from "../../dist/bridge/transports/port-names.js";

/** Plugs in a device for auto-detection. Resolves when the console sends `wanted` to its first mute LED. */
function plugInKorg(wanted, onPainted) {
  const [input, output] = [new Input(), new Output()];
  return new Promise((resolve) => {
    input.on("message", (_, [status, controller, value]) => {
      if (status !== 0xb0 || controller !== 48) return;
      if (value !== wanted) onPainted(output);
      else resolve({ name: listMidiInputs().find((name) => name.includes("nanoK")), ports: [input, output] });
    });
    input.openVirtualPort("nanoKONTROL2");
    output.openVirtualPort("nanoKONTROL2");
  });
}

const first = await plugInKorg(127, (output) => output.sendMessage([0xb0, 48, 127]));
for (const port of first.ports) port.destroy();
// These outputs take the device's ALSA client numbers, so that it comes back under another name.
const squatters = [new Output(), new Output()];
const second = await plugInKorg(127, () => {});
console.log(
  `a known device muted a track, and was shown that again under ${first.name === second.name ? "its" : "a new"} name`,
);
for (const port of [...second.ports, ...squatters]) port.destroy();

const table = () => readFileSync("/proc/asound/seq/clients", "utf8");
process.kill(Number(process.argv[2]));
while (table().includes("RtMidi")) await setTimeout(300);

const open = (needsOutput) => openMidi(new PortClaim("VirMIDI 0-0"), () => needsOutput);
let clockPort;
const tick = await new Promise((resolve) => {
  clockPort = open(false).subscribe((port) => port.bytes$.subscribe(resolve));
  execSync("amidi -p hw:VirMIDI,0 -S F8");
});
clockPort.unsubscribe();
console.log(`a port that only listens heard clock as ${tick}`);

const clients = () => table().match(/^Client +\d/gm).length;
const before = clients();
let opened = 0;
for (let round = 0; round < 200; round++) {
  listMidiInputs();
  listMidiOutputs();
  open(true)
    .subscribe(() => opened++)
    .unsubscribe();
}
console.log(`opened ${opened} times, leaking ${clients() - before} clients`);
