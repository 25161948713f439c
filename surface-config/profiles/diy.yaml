# yaml-language-server: $schema=../profile.schema.json
# The base for a surface that you build: Mackie Control without motors, and with plain knobs beside its V-pots.
format: 1
name: A surface that you build
extends: mackie
ports: []
desk: diy

controls:
  fader: { type: fader, motor: false, up: mute, down: mute }
  master: { type: fader, motor: false }
  knob: { type: knob, perStrip: true, cc: 0x50, up: mute, down: mute }

mappings:
  knob: pot
