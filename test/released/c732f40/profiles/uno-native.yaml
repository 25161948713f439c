# yaml-language-server: $schema=../profile.schema.json
# The starter wiring, on Lockstep's own firmware.
format: 1
name: Uno starter
extends: diy
board: uno
firmware: native
strips: 4

wiring:
  fader: [A0, A1, A2, A3]
  knob: [A4, A5]
  mute: [D2, D3, D4, D5]
  f2: { pins: D7, leds: D13 } # tempo sync
  meter: [D6, D9, D10, D11]
