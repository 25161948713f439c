# yaml-language-server: $schema=../profile.schema.json
# The unit's factory scene, in CC mode.
format: 1
name: Korg nanoKONTROL2
ports: ["nanoKONTROL2*"]

# The LEDs follow MIDI only in external mode. So Lockstep asks for the unit's scene, and sends it back with that one
# setting changed. Nothing is stored in the unit. The LEDs are repainted when the unit confirms the scene.
setup: F0 42 40 00 01 13 00 1F 10 00 F7
patch: { dump: F0 42 40 00 01 13 00 7F 7F 02 03 05 40, byte: 16, value: 1 }
hello: F0 42 40 00 01 13 00 any 23

# Control changes 32 to 39 are buttons here, and not the faders' LSBs.
controls:
  fader: { type: fader, perStrip: true, cc: 0, up: solo, down: rec }
  knob: { type: knob, perStrip: true, cc: 16, up: solo, down: rec }
  solo: { type: button, perStrip: true, cc: 32 }
  mute: { type: button, perStrip: true, cc: 48 }
  rec: { type: button, perStrip: true, cc: 64 }
  trackLeft: { type: button, cc: 58, led: false }
  trackRight: { type: button, cc: 59, led: false }
  cycle: { type: button, cc: 46 }
  markerSet: { type: button, cc: 60, led: false }
  markerLeft: { type: button, cc: 61, led: false }
  markerRight: { type: button, cc: 62, led: false }
  rewind: { type: button, cc: 43 }
  forward: { type: button, cc: 44 }
  stop: { type: button, cc: 42 }
  play: { type: button, cc: 41 }
  record: { type: button, cc: 45 }

mappings:
  fader: level
  knob: pot
  solo: solo
  mute: mute
  rec: { to: select, light: signal }
  trackLeft: bank-left
  trackRight: bank-right
  cycle: sends
  markerSet: layer/shift
  markerLeft: page-left
  markerRight: page-right
  rewind: /tempo/tap
  forward: sync
  stop: /pdc/on
  play: align
  record: measure

layers:
  shift:
    knob: strip/trim
    rec: select
    trackLeft: channel-left
    trackRight: channel-right
    cycle: /play/loop
    markerLeft: /scene/previous
    markerRight: /scene/next
    rewind: { to: /play/seek, value: 0 }
    forward: { to: /cue/clear, light: /cue/active }
    stop: /play/stop
    play: { to: /play/start, light: /play/on }
    record: /record/on
