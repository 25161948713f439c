# yaml-language-server: $schema=../profile.schema.json
# Mackie Control Universal, and anything in Mackie Control mode: an extender's strips, and the master section.
format: 1
name: Mackie Control
extends: mackie-extender
ports: ["MCU Pro USB v3.1", "MCU Pro USB* 1", "Mackie Control", "Mackie Control Universal*"]
extender: false
deviceId: 0x14

controls:
  master: { type: fader, pitchBend: 9, touch: 0x70 }
  track: { type: button, note: 0x28 }
  send: { type: button, note: 0x29 }
  pan: { type: button, note: 0x2A }
  plugIn: { type: button, note: 0x2B }
  eq: { type: button, note: 0x2C }
  instrument: { type: button, note: 0x2D }
  bankLeft: { type: button, note: 0x2E }
  bankRight: { type: button, note: 0x2F }
  channelLeft: { type: button, note: 0x30 }
  channelRight: { type: button, note: 0x31 }
  flip: { type: button, note: 0x32 }
  f1: { type: button, note: 0x36 }
  f2: { type: button, note: 0x37 }
  f3: { type: button, note: 0x38 }
  f4: { type: button, note: 0x39 }
  f5: { type: button, note: 0x3A }
  f6: { type: button, note: 0x3B }
  f7: { type: button, note: 0x3C }
  f8: { type: button, note: 0x3D }
  shift: { type: button, note: 0x46 }
  cursorLeft: { type: button, note: 0x62 }
  cursorRight: { type: button, note: 0x63 }
  timeDigits: { type: display, cc: 0x40, width: 10 }
  assignmentDigits: { type: display, cc: 0x4A, width: 2 }

mappings:
  master: master
  track: page/track
  send: sends
  pan: page/pan
  plugIn: page/inserts
  eq: page/eq
  instrument: page/dynamics
  bankLeft: bank-left
  bankRight: bank-right
  channelLeft: channel-left
  channelRight: channel-right
  flip: flip
  f1: /tempo/tap
  f2: sync
  f3: /pdc/on
  f4: align
  f5: measure
  shift: layer/shift
  cursorLeft: page-left
  cursorRight: page-right
  timeDigits: title
  assignmentDigits: page
