# yaml-language-server: $schema=../profile.schema.json
# A pedal or sequencer whose program changes, on any channel, recall scenes. It is sent nothing, and does nothing else.
format: 1
name: Program changes
scenePrograms: all
followClock: false
controls: {}
mappings: {}
