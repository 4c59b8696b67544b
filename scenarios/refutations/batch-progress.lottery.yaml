version: 1
description: A light task is given a whole slice, and then waits in proportion to the weight of all the others.
violates:
  property: batch-progress
  message: job, a batch job, waited while others computed for 3730 ms; the bound is 3068 ms
scheduler: lottery
duration: 15.1s
tasks:
  - { name: job, nice: 19, steps: [{ run: 1s }] }
  - { name: hog, count: 2, nice: -20, steps: [{ run: 1s }] }
