version: 1
description: X and its client queue with batch work, by their counters alone.
violates: { property: keystroke-latency, message: X waited while batch tasks ran for 3 ms at a stretch }
scheduler: linux-2.4
duration: 3ms
tasks:
  - { name: xterm, window: { x: 100, y: 0, width: 100, height: 100 }, steps: [{ receive: input }] }
  - { name: hog, steps: [{ run: 1s }] }
input:
  - { to: xterm, at: 0s }
