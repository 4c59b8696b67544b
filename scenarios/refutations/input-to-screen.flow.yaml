version: 1
description: An editor waits for a lock whose owner, in OTHER, never runs beside a game.
violates:
  property: input-to-screen
  message: 'the input at 250 ms is not yet drawn: editor needed indexer, which waited while others computed for 3914.736 ms; the bound is 3908.496 ms'
scheduler: flow
duration: 4.6s
tasks:
  - name: game
    window: { x: 0, y: 0, width: 100, height: 100 }
    steps:
      - run: 10ms
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
  - name: editor
    window: { x: 100, y: 0, width: 100, height: 100 }
    steps:
      - receive: input
      - lock: db
      - unlock: db
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
  - { name: indexer, steps: [{ lock: db }, { run: 1s }, { unlock: db }] }
input:
  - { to: editor, rate: 8 }
