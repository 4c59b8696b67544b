version: 1
description: A first key waits behind batch work, since its client is promoted only by the next search.
violates:
  property: keystroke-latency
  message: xterm waited while batch tasks ran for 2.98 ms at a stretch
scheduler: flow
duration: 3ms
tasks:
  - { name: hog, steps: [{ run: 1s }] }
  - { name: xterm, window: { x: 100, y: 0, width: 100, height: 100 }, steps: [{ receive: input }] }
input:
  - { to: xterm, at: 0s }
