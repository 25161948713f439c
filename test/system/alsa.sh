# Runs inside the virtual machine. snd-virmidi's raw device is the far end of the surface's cable, and the second
# device of snd-aloop is the far end of the sound card.
SURFACE=hw:VirMIDI,0
CARD=plughw:Loopback,1

wait_for() {
  for _ in $(seq 300); do
    eval "$1" && return
    sleep 0.3
  done
  cat log
  echo "gave up waiting for: $1"
  exit 1
}
has_sent() { od -An -v -tx1 feedback | tr -d '\n' | grep -q "$1"; }
record() { arecord -q -D $CARD -f FLOAT_LE -r 48000 -c 2 -d 2 -t raw -B 1000000 "$1"; }

"$NODE" "$CLI" devices
amidi -p $SURFACE -r feedback &
(while :; do aplay -q -D $CARD -B 1000000 tone.wav; done) &
"$NODE" "$CLI" start show.yaml --driver portaudio --device 'Loopback: PCM (hw:1,0)' --block 4096 \
  --surface 'mackie@midi:VirMIDI 0-0' > log &
console=$!

wait_for "grep -q ready log"
wait_for "has_sent 'd0 06'"
record before.raw
# The long system-exclusive message reaches the bridge in pieces.
amidi -p $SURFACE -S "F0 $(printf '01 %.0s' $(seq 600)) F7 90 68 7F E0 00 20 90 68 00"
wait_for "has_sent 'e0 00 20'"
sleep 1
record after.raw
kill $console
wait $console
echo "exit code $?"

"$NODE" --input-type=module - <<'SCRIPT'
import { readFileSync } from "node:fs";
const { openMidi } = await import(new URL("../transports/midi.js", `file://${process.env.CLI}`));
const { execSync } = await import("node:child_process");
let clockPort;
const tick = await new Promise((resolve) => {
  clockPort = openMidi("VirMIDI 0-0", false).subscribe((port) => port.bytes$.subscribe(resolve));
  execSync("amidi -p hw:VirMIDI,0 -S F8");
});
clockPort.unsubscribe();
console.log(`a port that only listens heard clock as ${tick}`);
const clients = () => readFileSync("/proc/asound/seq/clients", "utf8").match(/^Client +\d/gm).length;
const before = clients();
let opened = 0;
for (let count = 0; count < 200; count++) openMidi("VirMIDI 0-0").subscribe(() => opened++).unsubscribe();
console.log(`opened ${opened} times, leaking ${clients() - before} clients`);
SCRIPT
