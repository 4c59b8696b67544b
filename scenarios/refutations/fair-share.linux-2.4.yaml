version: 1
description: A task keeps its counter when it lowers its priority, and spends it at its new weight.
violates:
  property: fair-share
  message: renicer got 2132 ms ahead of hog (OTHER) in weighted service; the bound is 1302.333 ms
scheduler: linux-2.4
duration: 0.4s
tasks:
  - { name: renicer, nice: -20, steps: [{ sleep: 200ms }, { setClass: { nice: 19 } }, { run: 1s }] }
  - { name: hog, steps: [{ run: 1s }] }
