# Every kind of thing that format 1 has, but LADSPA.
format: 1
name: Friday at the Café
tempo: 72
pdc: { on: false }
tracks:
  guest:
    name: Guest
    color: green
    input: 10
    comp: { key: vox }
    inserts: [{ type: custom, plugin: hang, controls: { hang: false }, bypass: true }]
    to: { main: -5, wedge: { level: -7, tap: pre } }
  kick:
    name: Kick
    color: red
    input: 1
    trim: 6
    gate: { threshold: -40, range: 30, attack: 0.5, hold: 20, release: 80 }
    to: { drums: 0, wedge: { level: -9, tap: input } }
    fader: -4
  snare: { input: 2, hpf: { freq: 120, slope: 24 }, to: [drums], pan: -0.25, mute: true }
  under: { input: 3, polarity: true, gate: { key: snare, threshold: -30 }, fader: -inf, to: [drums] }
  bass:
    input: 4
    delay: 1.5
    comp: { key: kick, threshold: -30, ratio: 6, knee: 3, attack: 2, release: 60, makeup: 2 }
    inserts:
      - { type: bitmangler, input: 1, drive: 12, shape: hard, threshold: -6, bits: 12, error: 0, hpf: 30, lpf: 8k, output: -1 }
      - { type: latency, samples: 32, compensate: false }
    to: { main: -2, wedge: { level: -12, tap: pre, on: false } }
  keys:
    input: [5, 6]
    pan: 0.2
    inserts:
      - { type: custom, plugin: tremolo, controls: { rate: 4 Hz, depth: 0.8 } }
      - { type: panorama, pan: -0.3, curve: speaker, law: 1.5 }
      - type: replicator
        dry: { gain: -1, pan: 0.1 }
        lines:
          - { time: 21, gain: -6, pan: -1, feedback: 0.2, hpf: 200, lpf: 6k }
          - { sync: true, bars: 1/8T, gain: -9, pan: 1 }
    to: [main]
  vox:
    name: Lead vocal
    color: yellow
    input: 7
    hpf: { freq: 100 }
    eq:
      - { type: bell, freq: 2500, gain: 3 }
    comp: { on: true, threshold: -24 }
    inserts:
      - { type: gate, preset: gentle, key: keys }
      - { type: comp, preset: vocal }
      - { type: eq, bands: [{ freq: 700, gain: -3, q: 2 }] }
      - { type: external, send: 7, return: 9, samples: 96, bypass: true }
    fader: -1
    to: { main: 0, verb: -8, delay: { level: -10, tap: post }, wedge: { level: -4.5, tap: pre } }
  talk: { input: 8, safe: true, fader: -inf, to: { wedge: { level: -20, tap: pre } } }
  drums: { stereo: true, to: [main] }
  verb:
    stereo: true
    inserts:
      - { type: echo, sync: true, bars: 1/8, echoes: 2, decay: 0.5, pingpong: 1, mix: 0.2 }
      - { type: reverb, preset: vocal-plate, predelay: 30, mix: 1 }
    to: [main]
  delay:
    stereo: true
    inserts:
      - type: hostdelay
        sync: true
        bars: 1/16 dotted
        feedback: 0.5
        mix: 1
        loop: [{ type: eq, preset: telephone }, { type: hostdelay, time: 15, path: [{ type: gain, gain: -1 }] }]
        path: [{ type: comp, key: input, threshold: -40 }]
    to: [main]
  wedge: { color: cyan, inserts: [{ type: limiter, id: ears, ceiling: -6, lookahead: 1, release: 50 }], output: 3, delayGroup: stage }
  main:
    inserts: [{ type: linear-eq, length: 20, bands: [{ type: high-shelf, freq: 6k, gain: 1 }] }]
    output: [1, 2]
    pan: 0.1
  sax: { name: Tenor, input: 8, fader: -12, to: [main] }
dcas:
  rhythm: { name: Rhythm, color: orange, tracks: [kick, snare, under, bass], fader: -9 }
  fx: { tracks: [verb, delay, sax] }
muteGroups:
  band: { name: Whole band, tracks: [drums, bass, keys] }
cue: { output: [5, 6], mode: afl, level: -3 }
align:
  snare:
    on: true
    range: 20
    reference: snare
    tracks:
      under: { offset: 0.5, inverted: true, confidence: 0.9 }
      snare: {}
      kick: { offset: -1.2, bypass: true }
safe: [/tracks/main/fader, /tracks/*/trim]
scenes:
  - name: Ballad # written by hand
    fade: 100 ms
    program: 12
    scope: [/tempo, /tracks/vox, /tracks/talk, /tracks/main, /dcas/*/fader]
    tempo: 72
    tracks:
      vox: { trim: 9, fader: -1, eq: [{ freq: 2500, gain: 3 }], comp: { on: true }, to: { verb: -8 } }
      bass: { fader: -20 } # out of scope
      talk: { fader: 0 } # safe
      main: { fader: -30, pan: 0.1 }
    dcas: { rhythm: { fader: -9, mute: true } }
  - name: Opener
    program: 1
    tempo: 96
    tracks:
      kick: { trim: 3, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, inserts: [], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: true, threshold: -40, range: 30, attack: 0.5, hold: 20, release: 80 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { drums: { level: 0, on: true }, wedge: { level: -9, on: true } } }
      snare: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, inserts: [], hpf: { on: true, freq: 120, slope: 24 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { drums: { level: 0, on: true } } }
      under: { trim: 0, polarity: true, delay: 0, eq: [], fader: -6, pan: 0, mute: false, inserts: [], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: true, threshold: -30, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { drums: { level: 0, on: true } } }
      bass: { trim: 0, polarity: false, delay: 1.5, eq: [], fader: 0, pan: 0, mute: false, inserts: [{ type: bitmangler, input: 1, drive: 12, shape: hard, threshold: -6, bits: 12, hpf: 30, lpf: 8000, output: -1 }, { type: gain, id: flip, gain: -2, invert: true }, { type: latency, samples: 32, compensate: false }], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: true, threshold: -30, ratio: 6, knee: 3, attack: 2, release: 60, makeup: 2 }, to: { main: { level: -2, on: true }, wedge: { level: -12, on: false } } }
      keys: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0.2, mute: false, inserts: [{ type: custom, plugin: tremolo, controls: { rate: 4, depth: 0.8 } }, { type: panorama, pan: -0.3, curve: speaker, law: 1.5 }, { type: replicator, dry: { gain: -1, pan: 0.1 }, lines: [{ time: 21, gain: -6, pan: -1, feedback: 0.2, hpf: 200, lpf: 6000 }, { sync: true, bars: 1/8T, gain: -9, pan: 1 }] }], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { main: { level: 0, on: true } } }
      vox: { trim: 0, polarity: false, delay: 0, eq: [{ type: low-cut, freq: 60 }, { type: low-shelf, freq: 200, gain: -2 }, { freq: 3000, gain: 2, q: 1.4 }, { on: false, type: notch, freq: 1250, q: 20 }, { type: high-shelf, freq: 9000, gain: 1.5 }, { type: high-cut, freq: 18000 }], fader: -3, pan: 0, mute: false, inserts: [{ type: gate, threshold: -55, range: 12, attack: 3, hold: 150, release: 400, key: keys }, { type: comp, threshold: -22, ratio: 3, attack: 8, release: 120, makeup: 3 }, { type: eq, bands: [{ freq: 700, gain: -3, q: 2 }] }, { type: external, send: 7, return: 9, samples: 96, bypass: true }], hpf: { on: true, freq: 100, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -24, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { main: { level: 0, on: true }, verb: { level: -14, on: true }, delay: { level: -10, on: true }, wedge: { level: -6, on: true } } }
      talk: { trim: 0, polarity: false, delay: 0, eq: [], fader: -inf, pan: 0, mute: false, inserts: [], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { wedge: { level: -20, on: true } } }
      drums: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, inserts: [], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { main: { level: 0, on: true } } }
      verb: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, inserts: [{ type: echo, sync: true, bars: 1/8, echoes: 2, decay: 0.5, pingpong: 1, mix: 0.2 }, { type: reverb, decay: 1600, damping: 0.2, predelay: 30, mix: 1 }], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { main: { level: 0, on: true } } }
      delay: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, inserts: [{ type: hostdelay, sync: true, bars: 1/16D, feedback: 0.5, mix: 1, path: [{ type: comp, threshold: -40, key: input }], loop: [{ type: eq, bands: [{ type: low-cut, freq: 300 }, { type: high-cut, freq: 3400 }] }, { type: hostdelay, time: 15, path: [{ type: gain, gain: -1 }] }] }], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: { main: { level: 0, on: true } } }
      wedge: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, inserts: [{ type: limiter, id: ears, ceiling: -6, lookahead: 1, release: 50 }], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: {} }
      main: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, inserts: [{ type: linear-eq, bands: [{ type: high-shelf, freq: 6000, gain: 1 }], length: 20 }], hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, to: {} }
    dcas: { rhythm: { fader: -2, mute: false }, fx: { fader: 0, mute: false } }
    muteGroups: { band: { on: false } }
  - name: Unsaved
    scope: [/tracks/kick, /dcas]
    tempo: 72
    tracks:
      guest: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: true, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [{ type: custom, plugin: hang, controls: { hang: false }, bypass: true }], to: { main: { level: -5, on: true }, wedge: { level: -7, on: true } } }
      kick: { trim: 6, polarity: false, delay: 0, eq: [], fader: -7.5, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: true, threshold: -40, range: 30, attack: 0.5, hold: 20, release: 80 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [], to: { drums: { level: 0, on: true }, wedge: { level: -9, on: true } } }
      snare: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: -0.25, mute: true, hpf: { on: true, freq: 120, slope: 24 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [], to: { drums: { level: 0, on: true } } }
      under: { trim: 0, polarity: true, delay: 0, eq: [], fader: -inf, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: true, threshold: -30, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [], to: { drums: { level: 0, on: true } } }
      bass: { trim: 0, polarity: false, delay: 1.5, eq: [], fader: 0, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: true, threshold: -30, ratio: 6, knee: 3, attack: 2, release: 60, makeup: 2 }, inserts: [{ type: bitmangler, input: 1, drive: 12, shape: hard, threshold: -6, bits: 12, hpf: 30, lpf: 8000, output: -1 }, { type: latency, samples: 32, compensate: false }], to: { main: { level: -2, on: true }, wedge: { level: -12, on: false } } }
      keys: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0.2, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [{ type: custom, plugin: tremolo, controls: { rate: 4, depth: 0.8 } }, { type: panorama, pan: -0.3, curve: speaker, law: 1.5 }, { type: replicator, dry: { gain: -1, pan: 0.1 }, lines: [{ time: 21, gain: -6, pan: -1, feedback: 0.2, hpf: 200, lpf: 6000 }, { sync: true, bars: 1/8T, gain: -9, pan: 1 }] }], to: { main: { level: 0, on: true } } }
      vox: { trim: 0, polarity: false, delay: 0, eq: [{ freq: 2500, gain: 3 }], fader: -1, pan: 0, mute: false, hpf: { on: true, freq: 100, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: true, threshold: -24, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [{ type: gate, threshold: -55, range: 12, attack: 3, hold: 150, release: 400, key: keys }, { type: comp, threshold: -22, ratio: 3, attack: 8, release: 120, makeup: 3 }, { type: eq, bands: [{ freq: 700, gain: -3, q: 2 }] }, { type: external, send: 7, return: 9, samples: 96, bypass: true }], to: { main: { level: 0, on: true }, verb: { level: -8, on: true }, delay: { level: -10, on: true }, wedge: { level: -4.5, on: true } } }
      talk: { trim: 0, polarity: false, delay: 0, eq: [], fader: -inf, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [], to: { wedge: { level: -20, on: true } } }
      drums: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [], to: { main: { level: 0, on: true } } }
      verb: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [{ type: echo, sync: true, bars: 1/8, echoes: 2, decay: 0.5, pingpong: 1, mix: 0.2 }, { type: reverb, decay: 1600, damping: 0.2, predelay: 30, mix: 1 }], to: { main: { level: 0, on: true } } }
      delay: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [{ type: hostdelay, sync: true, bars: 1/16D, feedback: 0.5, mix: 1, path: [{ type: comp, threshold: -40, key: input }], loop: [{ type: eq, bands: [{ type: low-cut, freq: 300 }, { type: high-cut, freq: 3400 }] }, { type: hostdelay, time: 15, path: [{ type: gain, gain: -1 }] }] }], to: { main: { level: 0, on: true } } }
      wedge: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [{ type: limiter, id: ears, ceiling: -6, lookahead: 1, release: 50 }], to: {} }
      main: { trim: 0, polarity: false, delay: 0, eq: [], fader: 0, pan: 0.1, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [{ type: linear-eq, bands: [{ type: high-shelf, freq: 6000, gain: 1 }], length: 20 }], to: {} }
      sax: { trim: 0, polarity: false, delay: 0, eq: [], fader: -12, pan: 0, mute: false, hpf: { on: false, freq: 80, slope: 12 }, gate: { on: false, threshold: -50, range: 40, attack: 1, hold: 50, release: 100 }, comp: { on: false, threshold: -20, ratio: 4, knee: 6, attack: 5, release: 100, makeup: 0 }, inserts: [], to: { main: { level: 0, on: true } } }
    dcas: { rhythm: { fader: -9, mute: false }, fx: { fader: 0, mute: false } }
    muteGroups: { band: { on: false } }
