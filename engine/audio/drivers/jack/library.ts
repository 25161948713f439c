import { type Library, loadLibrary, macLibrary } from "../../native.js";

export function jackLibrary(): Library {
  return loadLibrary({
    title: "JACK",
    files: { linux: ["libjack.so.0"], darwin: macLibrary("libjack.0.dylib"), win32: ["libjack64.dll"] },
    cure: 'Install JACK; on Debian or Ubuntu, "sudo apt install jackd2".',
  });
}
