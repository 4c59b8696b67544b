version: 1
description: A hog with a better nice value keeps a higher priority for seconds.
violates:
  property: keystroke-echo
  message: X, with a key to answer, waited while others computed for 1700 ms; the bound is 1599 ms
scheduler: bsd-4.4
duration: 1.7s
tasks:
  - { name: client, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: hog, nice: -20, steps: [{ run: 1s }] }
input:
  - at: 0s
