version: 1
description: A light task is given a whole slice, and then waits in proportion to the weight of all the others.
violates:
  property: no-starvation
  message: light (OTHER) waited while its peers ran for 1230 ms; the bound is 554 ms
scheduler: lottery
duration: 8.1s
tasks:
  - { name: light, nice: 19, steps: [{ run: 1s }] }
  - { name: hog, steps: [{ run: 1s }] }
