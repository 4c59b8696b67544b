version: 1
description: A real-time task pays for every tick, so the hog never runs out and X never gets its turn.
violates:
  property: keystroke-echo
  message: X, with a key to answer, waited while others computed for 1666.01 ms; the bound is 1599 ms
scheduler: linux-2.4
duration: 1.7s
tasks:
  - { name: game, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - name: straddler
    class: fifo
    steps:
      - disk: 990us
      - repeat: { times: forever, steps: [{ run: 20us }, { disk: 980us }] }
input:
  - { to: game, at: 0s }
