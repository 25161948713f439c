type: hostdelay
time: 375
sync: true
bars: 0.09375
feedback: 0.7
mix: 1
path:
  - type: comp
    id: comp
    bypass: false
    compensate: true
    on: true
    threshold: -40
    ratio: 4
    knee: 6
    attack: 5
    release: 100
    makeup: 0
    key: input
loop:
  - type: eq
    id: eq
    bypass: false
    compensate: true
    bands:
      - on: true
        type: low-cut
        freq: 450
        gain: 0
        q: 0.7071067811865476
      - on: true
        type: high-cut
        freq: 3400
        gain: 0
        q: 0.7071067811865476
  - type: hostdelay
    id: hostdelay
    bypass: false
    compensate: true
    time: 15
    sync: false
    bars: 0.1875
    feedback: 0.35
    mix: 0.3
    path:
      - type: gain
        id: gain
        bypass: false
        compensate: true
        gain: -1
        invert: false
    loop: []
