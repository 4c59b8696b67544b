version: 1
description: The two edges of weight 1 that one key makes never exist in the same second, so vi is never promoted.
violates:
  property: keystroke-echo
  message: vi, with a key to answer, waited while others computed for 3000 ms; the bound is 2797 ms
scheduler: flow
duration: 5s
tasks:
  - name: game
    window: { x: 0, y: 0, width: 100, height: 100 }
    steps:
      - run: 10ms
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
  - name: xterm
    window: { x: 100, y: 0, width: 100, height: 100 }
    steps: [{ receive: input }, { send: keys }]
  - { name: vi, steps: [{ receive: keys }] }
input:
  - { to: xterm, at: 1s }
