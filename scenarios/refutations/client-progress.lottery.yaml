version: 1
description: A light task is given a whole slice, and then waits in proportion to the weight of all the others.
violates:
  property: client-progress
  message: client, whose window is visible, waited while others computed for 3740 ms; the bound is 3602 ms
scheduler: lottery
duration: 15.1s
tasks:
  - { name: client, nice: 19, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: hog, count: 2, nice: -20, steps: [{ run: 1s }] }
