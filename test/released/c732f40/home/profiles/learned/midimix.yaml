format: 1
learned:
  - control: mute
    strip: 1
    to: /tracks/bass/mute
  - control: bankRight
    to: /tracks/under/mute
  - keys:
      type: knob
      channel: "3"
      cc: "74"
    control: cc74-ch3
    to: /tracks/snare/fader
