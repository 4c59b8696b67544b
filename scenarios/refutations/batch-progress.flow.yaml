version: 1
description: INTERACTIVE is above OTHER, so an interactive hog takes everything.
violates:
  property: batch-progress
  message: batch, a batch job, waited while others computed for 2330 ms; the bound is 2198 ms
scheduler: flow
duration: 3.3s
tasks:
  - name: game
    window: { x: 0, y: 0, width: 100, height: 100 }
    steps:
      - run: 10ms
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
  - { name: batch, steps: [{ run: 1s }] }
