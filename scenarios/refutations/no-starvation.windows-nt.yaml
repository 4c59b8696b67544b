version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: no-starvation
  message: victim (OTHER) waited while its peers were billed 360 ticks; the bound is 359
scheduler: windows-nt
duration: 360ms
tasks:
  - { name: victim, steps: [{ run: 1s }] }
  - { name: hog, nice: -1, steps: [{ run: 1s }] }
