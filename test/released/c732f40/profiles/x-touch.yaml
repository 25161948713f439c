# yaml-language-server: $schema=../profile.schema.json
# Set the unit to MC mode: hold Select 1 while switching it on. Colours need firmware 1.22 or later.
format: 1
name: Behringer X-Touch
extends: mackie
ports: [X-Touch, X-Touch INT, X-Touch X-TOUCH_INT]

controls:
  backlights: { type: color, sysex: F0 00 00 66 id 72 colors F7 }

mappings:
  backlights: color
