version: 1
description: A light task is given a whole slice, and then waits in proportion to the weight of all the others.
violates:
  property: client-progress
  message: client, whose window is visible, waited while others computed for 7150 ms; the bound is 7111 ms
scheduler: bvt
duration: 7.2s
tasks:
  - { name: client, nice: 19, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: hog, count: 17, nice: -20, steps: [{ run: 1s }] }
