/** Where the system's JACK library is. The JACK driver loads it, and so may PortAudio. */
import { type LibraryInfo, macLibrary } from "../../system/native.js";

export const JACK_LINUX_FILE = "libjack.so.0";

export const JACK_LIBRARY: LibraryInfo = {
  title: "JACK",
  files: { linux: [JACK_LINUX_FILE], darwin: macLibrary("libjack.0.dylib"), win32: ["libjack64.dll"] },
  cure: {
    linux: 'Install PipeWire\'s or JACK\'s own: "sudo apt install pipewire-jack" or "sudo apt install jackd2".',
    darwin: 'Install it with "brew install jack".',
    win32: "Install JACK2 from jackaudio.org, which also reaches ASIO interfaces.",
  },
};
