# Mackie Control Universal, and anything in Mackie Control mode. docs/surfaces.md explains the fields.
format: 1
name: Mackie Control
strips: 8
bytesPerSecond: 3125 # a five-pin MIDI cable
deviceId: 0x14

# A perStrip control is given for the first strip; the others count up from there.
controls:
  fader: { type: fader, perStrip: true, pitchBend: 1, touch: 0x68 }
  master: { type: fader, pitchBend: 9, touch: 0x70 }
  vpot: { type: encoder, perStrip: true, cc: 0x10, ring: 0x30 }
  mute: { type: button, perStrip: true, note: 0x10 }
  select: { type: button, perStrip: true, note: 0x18 }
  bankLeft: { type: button, note: 0x2E }
  bankRight: { type: button, note: 0x2F }
  channelLeft: { type: button, note: 0x30 }
  channelRight: { type: button, note: 0x31 }
  f1: { type: button, note: 0x36 }
  f2: { type: button, note: 0x37 }
  f3: { type: button, note: 0x38 }
  f4: { type: button, note: 0x39 }
  f5: { type: button, note: 0x3A }
  upperLcd: { type: display, perStrip: true, offset: 0, width: 7 }
  lowerLcd: { type: display, perStrip: true, offset: 56, width: 7 }
  meter: { type: meter, perStrip: true, top: 12 }

mappings:
  fader: strip/fader
  master: /tracks/main/fader
  vpot: strip/pan
  mute: strip/mute
  select: select
  bankLeft: bank-left
  bankRight: bank-right
  channelLeft: channel-left
  channelRight: channel-right
  f1: /tempo/tap
  f2: sync
  f3: /pdc/on
  f4: align
  f5: measure
  upperLcd: name
  lowerLcd: value
  meter: peak
