version: 1
description: A real-time task pays for every tick, so one hog never runs out and its equal never runs.
violates:
  property: batch-progress
  message: a, a batch job, waited while others computed for 1274.01 ms; the bound is 1152 ms
scheduler: linux-2.4
duration: 1.3s
tasks:
  - { name: a, steps: [{ run: 1s }] }
  - { name: b, steps: [{ run: 1s }] }
  - name: straddler
    class: fifo
    steps:
      - disk: 990us
      - repeat: { times: forever, steps: [{ run: 20us }, { disk: 980us }] }
