version: 1
description: A newcomer has no usage yet, and keeps the CPU until it has caught up.
violates:
  property: client-progress
  message: client, whose window is visible, waited while others computed for 2000 ms; the bound is 1903 ms
scheduler: unix
duration: 4.1s
tasks:
  - { name: client, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: newcomer, count: 2, start: 2s, steps: [{ run: 1s }] }
