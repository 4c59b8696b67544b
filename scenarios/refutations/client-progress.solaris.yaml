version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: client-progress
  message: client, whose window is visible, waited while others computed for 2000 ms; the bound is 1901 ms
scheduler: solaris
duration: 2.1s
tasks:
  - { name: client, nice: 2, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: hog, nice: -20, steps: [{ run: 1s }] }
