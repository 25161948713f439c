# yaml-language-server: $schema=../profile.schema.json
# Marks 1 and 2 of the unit, on its first factory template. That template is selected when the port opens.
format: 1
name: Novation Launch Control XL
ports: [Launch Control XL, Launch Control XL MIDI 1]
channel: 9
setup: F0 00 20 29 02 11 77 08 F7
hello: F0 00 20 29 02 11 77 # the unit sends this when its template changes
# An LED's value is 12 + red + 16 × green, each from 0 to 3
lights: { off: 12, on: 60, signal: 60, clip: 15, up: 62, down: 63 }

controls:
  fader: { type: fader, perStrip: true, cc: 77, up: trackFocus, down: trackControl }
  sendA: { type: knob, perStrip: true, cc: 13, up: sendALed, down: sendALed }
  sendB: { type: knob, perStrip: true, cc: 29, up: sendBLed, down: sendBLed }
  pan: { type: knob, perStrip: true, cc: 49, up: panLed, down: panLed }
  sendALed: { type: led, perStrip: true, step: 16, note: 13, lights: &either { up: 60, down: 15 } }
  sendBLed: { type: led, perStrip: true, step: 16, note: 14, lights: *either }
  panLed: { type: led, perStrip: true, step: 16, note: 15, lights: *either }
  trackFocus: { type: button, note: [41, 42, 43, 44, 57, 58, 59, 60] }
  trackControl: { type: button, note: [73, 74, 75, 76, 89, 90, 91, 92], lights: { on: 15 } }
  sendSelectUp: { type: button, cc: 104, lights: &red { on: 15 } }
  sendSelectDown: { type: button, cc: 105, lights: *red }
  trackSelectLeft: { type: button, cc: 106, lights: *red }
  trackSelectRight: { type: button, cc: 107, lights: *red }
  device: { type: button, note: 105, lights: &yellow { on: 62 } }
  mute: { type: button, note: 106, lights: *yellow }
  solo: { type: button, note: 107, lights: *yellow }
  recordArm: { type: button, note: 108, lights: *yellow }

mappings:
  fader: level
  sendA: send/1
  sendB: send/2
  pan: pot
  trackFocus: { to: select, light: signal }
  trackControl: mute
  sendSelectUp: layer/shift
  sendSelectDown: sends
  trackSelectLeft: bank-left
  trackSelectRight: bank-right
  device: /tempo/tap
  mute: sync
  solo: /pdc/on
  recordArm: align

layers:
  shift:
    trackFocus: select
    trackControl: solo
    trackSelectLeft: page-left
    trackSelectRight: page-right
