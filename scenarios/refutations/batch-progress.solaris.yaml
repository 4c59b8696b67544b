version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: batch-progress
  message: job, a batch job, waited while others computed for 1400 ms; the bound is 1302 ms
scheduler: solaris
duration: 1.4s
tasks:
  - { name: job, steps: [{ run: 1s }] }
  - { name: hog, nice: -20, steps: [{ run: 1s }] }
