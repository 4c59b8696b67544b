version: 1
description: >-
  Typing into vi in an xterm, beside 50 stressers. vi never talks to X, yet flow finds it behind the xterm:
  X, xterm and vi get quanta of 200, 100 and 50 ticks.
duration: 20s
warmup: 3s
tasks:
  - name: xterm
    window: { x: 0, y: 0, width: 500, height: 300 }
    steps:
      - receive: input
      - run: 200us
      - send: keys
      - receive: echo
      - draw: { type: ImageText8, x: 2, y: 12, text: a }
  - name: vi
    steps:
      - receive: keys
      - run: 300us
      - send: echo
  - { name: stresser, app: stresser, count: 50 }
input:
  - { to: xterm, rate: 8 }
