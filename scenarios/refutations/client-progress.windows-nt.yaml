version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: client-progress
  message: client, whose window is visible, waited while others computed for 1800 ms; the bound is 1757 ms
scheduler: windows-nt
duration: 1.8s
tasks:
  - { name: client, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: hog, nice: -1, steps: [{ run: 1s }] }
