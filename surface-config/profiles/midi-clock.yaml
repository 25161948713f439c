# yaml-language-server: $schema=../profile.schema.json
# A drum machine or sequencer that only gives the tempo. It is sent nothing, and its notes do nothing.
format: 1
name: MIDI clock
followClock: true
controls: {}
mappings: {}
