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
# The card has the rate of whichever end is open, so this one opens first and never closes.
while cat tone.raw; do :; done | aplay -q -D $CARD -f FLOAT_LE -r 48000 -c 2 -t raw -B 1000000 &
wait_for "grep -q 'rate: 48000' /proc/asound/Loopback/pcm1p/sub0/hw_params"
try_card() {
  timeout 100 "$NODE" "$CLI" engine show.yaml --state other --socket /dev/shm/other --driver portaudio --patience 100 \
    --device 'Loopback: PCM (hw:1,0)' "$@" 2>&1
}
try_card --rate 44100
"$NODE" "$CLI" start show.yaml --driver portaudio --device 'Loopback: PCM (hw:1,0)' --block 4096 --patience 100 \
  --no-http --surface 'mackie@midi:VirMIDI 0-0' > log 2>&1 &
console=$!

wait_for "grep -q ready log"
wait_for "has_sent 'd0 06'"
record before.raw
try_card
# The long system-exclusive message reaches the bridge in pieces.
amidi -p $SURFACE -S "F0 $(printf '01 %.0s' $(seq 600)) F7 90 68 7F E0 00 20 90 68 00"
wait_for "has_sent 'e0 00 20'"
sleep 1

# Takes the card out of the kernel and puts it back, which is what a USB cable does: first for long enough to be
# missed, with a fader touched, and then at once, so that the list of ports need never show it.
DRIVER=/sys/bus/platform/drivers/snd_virmidi
amidi -p $SURFACE -S "90 68 7F"
mv feedback first-feedback
for is_missed in "grep -q 'has gone' log" true; do
  echo snd_virmidi.0 > $DRIVER/unbind
  wait_for "$is_missed"
  # The bridge is stopped, so that the recording of its feedback is sure to start first.
  bridge=$(sed -n 's/^ready.*bridge=//p' log)
  kill -STOP $bridge
  echo snd_virmidi.0 > $DRIVER/bind
  rm -f feedback
  amidi -p $SURFACE -r feedback &
  wait_for "ls -l /proc/$!/fd | grep -q midiC"
  kill -CONT $bridge
  wait_for "has_sent 'e0 00 20' && has_sent '2d 33 30 2e 30'"
  echo "repainted after a replug"
done
record after.raw

"$NODE" "$HERE/alsa-guest.mjs" $console
wait $console
echo "exit code $?"
cat log
