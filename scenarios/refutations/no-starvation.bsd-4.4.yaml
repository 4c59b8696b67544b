version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: no-starvation
  message: victim (OTHER) waited while its peers were billed 300 ticks; the bound is 299
scheduler: bsd-4.4
duration: 310ms
tasks:
  - { name: victim, steps: [{ run: 1s }] }
  - { name: hog, nice: -4, steps: [{ run: 1s }] }
