# A Lockstep show. Try it with "lockstep check", and run it with "lockstep start".
# Levels are in dB, times in ms and frequencies in Hz. Strips on a surface follow the order of the tracks.
format: 1
name: New show
tempo: 120
tracks:
  # Every channel's fader and sends start down, so that nothing feeds back when the console starts.
  ch1: # the id, as in the address /tracks/ch1/fader
    name: Ch 1 # for displays; add color: red, and so on
    input: 1 # or a pair, such as [1, 2]
    trim: 0
    hpf: { on: false, freq: 80 }
    gate: { on: false, threshold: -50 }
    eq: # flat until a gain is moved
      - { type: low-shelf, freq: 100, gain: 0 }
      - { type: bell, freq: 400, gain: 0, q: 1 }
      - { type: bell, freq: 2500, gain: 0, q: 1 }
      - { type: high-shelf, freq: 8000, gain: 0 }
    comp: { on: false, threshold: -20, ratio: 3 }
    fader: -inf # 0 is unity, and the top is +10
    pan: 0 # from -1, left, to 1
    to:
      main: 0
      mon1: { level: -inf, tap: pre } # before the fader
      verb: -inf

  ch2:
    name: Ch 2
    input: 2
    trim: 0
    hpf: { on: false, freq: 80 }
    gate: { on: false, threshold: -50 }
    eq:
      - { type: low-shelf, freq: 100, gain: 0 }
      - { type: bell, freq: 400, gain: 0, q: 1 }
      - { type: bell, freq: 2500, gain: 0, q: 1 }
      - { type: high-shelf, freq: 8000, gain: 0 }
    comp: { on: false, threshold: -20, ratio: 3 }
    fader: -inf
    pan: 0
    to:
      main: 0
      mon1: { level: -inf, tap: pre }
      verb: -inf

  mon1:
    name: Mon 1
    color: cyan
    inserts: [{ type: limiter }] # protects ears and wedges, and adds 1.5 ms
    output: 3
    delayGroup: stage # so that the stage never waits for the main mix's plug-ins

  verb:
    name: Reverb
    color: purple
    stereo: true
    inserts: [{ type: reverb, mix: 1 }] # "lockstep plugins" lists the others
    to: [main]

  main: # a surface's master fader
    name: Main
    color: white
    inserts: [{ type: limiter }]
    output: [1, 2]

# cue: { output: [4, 5] } # headphones, for solo
