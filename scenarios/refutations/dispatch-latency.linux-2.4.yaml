version: 1
description: A game that uses the CPU is just another hog.
violates: { property: dispatch-latency, message: game waited while batch tasks ran for 33 ms at a stretch }
scheduler: linux-2.4
duration: 1.1s
tasks:
  - name: game
    window: { x: 0, y: 0, width: 100, height: 100 }
    steps:
      - run: 10ms
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
  - { name: hog, steps: [{ run: 1s }] }
