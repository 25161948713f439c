# yaml-language-server: $schema=../profile.schema.json
# A full bank, on Lockstep's own firmware.
format: 1
name: Mega bank
extends: diy
board: mega
firmware: native
strips: 8

chips:
  pots: { type: 74HC4051, common: A8, select: [D2, D3, D4] }
  lights: { type: 74HC595, data: D5, clock: D6, latch: D7, count: 3 }
  ladders: { type: 74HC595, data: D8, clock: D9, latch: D10, count: 8 }

wiring:
  fader: A0-A7
  knob: pots.0-7
  mute: { pins: D22-D29, leds: lights.0-7 }
  solo: { pins: D30-D37, leds: lights.8-15 }
  f1: { pins: D38, leds: lights.16 } # tap tempo
  f2: { pins: D39, leds: lights.17 } # tempo sync
  f3: { pins: D40, leds: lights.18 } # delay compensation
  f4: { pins: D41, leds: lights.19 } # alignment
  bankLeft: D42
  bankRight: D43
  meter: { pins: ladders.0-63, segments: 8 } # each ladder's pins go from the bottom up
