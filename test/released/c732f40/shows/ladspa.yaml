format: 1
tracks:
  main:
    input: [1, 2]
    inserts:
      - { type: ladspa, plugin: fastLookaheadLimiter, controls: { Limit (dB): -3, Release time (s): 0.2, input-gain-db: 2 } }
    output: [1, 2]
