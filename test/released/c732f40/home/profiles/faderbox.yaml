# yaml-language-server: $schema=file:///tmp/lockstep/surface-config/profile.schema.json
# Made by "lockstep learn". It is read again whenever it is saved; the manual's page on mapping has every key.
format: 1
strips: 2

# A list has a number for each strip. A button's LED is sent the button's own message: add led: false if it has none.
# Add motor: true to a fader that has a motor but no touch.
controls:
  fader: { type: fader, channel: [1, 2], cc: [7, 7], up: mute, down: mute }
  master: { type: fader, pitchBend: 9, up: mute, down: mute }
  pan: { type: encoder, channel: 1, cc: [16, 17], encoding: twos-complement }
  mute: { type: button, channel: 1, note: [16, 17] }
  bankLeft: { type: button, channel: 1, cc: 80 }
  bankRight: { type: button, channel: 1, cc: 81 }
  tap: { type: button, channel: 1, program: 5 }
  compensation: { type: button, channel: 1, note: 48, latching: true }

mappings:
  fader: level
  master: master
  pan: pot
  mute: mute
  bankLeft: bank-left
  bankRight: bank-right
  tap: /tempo/tap
  compensation: /pdc/on
