version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: client-progress
  message: client, whose window is visible, waited while others computed for 2300 ms; the bound is 2203 ms
scheduler: bsd-4.4
duration: 2.3s
tasks:
  - { name: client, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: hog, count: 2, nice: -20, steps: [{ run: 1s }] }
