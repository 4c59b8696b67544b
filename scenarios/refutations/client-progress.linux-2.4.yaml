version: 1
description: A real-time task pays for every tick, so the hog never runs out.
violates:
  property: client-progress
  message: game, whose window is visible, waited while others computed for 1960.01 ms; the bound is 1751 ms
scheduler: linux-2.4
duration: 2s
tasks:
  - { name: game, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: hog, steps: [{ run: 1s }] }
  - name: straddler
    class: fifo
    steps:
      - disk: 990us
      - repeat: { times: forever, steps: [{ run: 20us }, { disk: 980us }] }
