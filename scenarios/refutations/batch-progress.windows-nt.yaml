version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: batch-progress
  message: job, a batch job, waited while others computed for 1200 ms; the bound is 1158 ms
scheduler: windows-nt
duration: 1.2s
tasks:
  - { name: job, steps: [{ run: 1s }] }
  - { name: hog, nice: -1, steps: [{ run: 1s }] }
