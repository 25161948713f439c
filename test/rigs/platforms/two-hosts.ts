/** Two machines with a cable between them: network namespaces, and a veth pair. They reach nothing else. */
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { onTestFinished } from "vitest";
import { launch, run } from "../processes/launch.js";
import { which } from "../runner/system-packages.js";

const ip = (words) => execFileSync(which("ip"), words.split(" "), { stdio: "pipe" });
const newName = () => `lockstep-${randomUUID().slice(0, 8)}`;

export function canMakeHosts() {
  const name = newName();
  try {
    ip(`netns add ${name}`);
    try {
      return !!ip(`-n ${name} link add one type veth peer name other`);
    } finally {
      ip(`netns delete ${name}`);
    }
  } catch {
    return false;
  }
}

function host(address) {
  const name = newName();
  ip(`netns add ${name}`);
  onTestFinished(() => void ip(`netns delete ${name}`));
  const inside = (start) => (command, args, env) => start(which("ip"), ["netns", "exec", name, command, ...args], env);
  return { name, address, launch: inside(launch), run: inside(run) };
}

export function twoHosts() {
  const [stage, house] = [host("192.0.2.1"), host("192.0.2.2")];
  ip(`link add cable netns ${stage.name} type veth peer name cable netns ${house.name}`);
  for (const { name, address } of [stage, house]) {
    ip(`-n ${name} address add ${address}/24 dev cable`);
    for (const device of ["lo", "cable"]) ip(`-n ${name} link set ${device} up`);
  }
  // The cable is cut at the far end, so the stage gets no error and simply receives nothing.
  const setCable = (state) => () => ip(`-n ${house.name} link set cable ${state}`);
  return { stage, house, cut: setCable("down"), mend: setCable("up") };
}
