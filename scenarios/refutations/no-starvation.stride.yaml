version: 1
description: A light task is given a whole slice, and then waits in proportion to the weight of all the others.
violates:
  property: no-starvation
  message: light (OTHER) waited while its peers were billed 160 ticks; the bound is 152
scheduler: stride
duration: 160ms
tasks:
  - { name: light, nice: 19, steps: [{ run: 1s }] }
  - { name: hog, steps: [{ run: 1s }] }
