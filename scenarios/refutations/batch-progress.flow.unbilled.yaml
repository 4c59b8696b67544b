version: 1
description: X runs at every tick and pays for all of them, so OTHER's epoch never ends.
violates:
  property: batch-progress
  message: b, a batch job, waited while others computed for 3000 ms; the bound is 2350 ms
scheduler: flow
duration: 3s
tasks:
  - { name: a, steps: [{ run: 1s }] }
  - { name: b, steps: [{ run: 1s }] }
  - name: xterm
    window: { x: 100, y: 0, width: 100, height: 100 }
    nice: -1
    steps: [{ receive: input }]
input:
  - { to: xterm, rate: 1000, from: 990us }
