version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: no-starvation
  message: victim (OTHER) waited while its peers were billed 640 ticks; the bound is 599
scheduler: solaris
duration: 640ms
tasks:
  - { name: victim, steps: [{ run: 1s }] }
  - { name: hog, nice: -10, steps: [{ run: 1s }] }
