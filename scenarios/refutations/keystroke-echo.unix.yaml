version: 1
description: A newcomer has no usage yet, and keeps the CPU until it has caught up.
violates:
  property: keystroke-echo
  message: client, with a key to answer, waited while others computed for 1700 ms; the bound is 1599 ms
scheduler: unix
duration: 3.7s
tasks:
  - { name: client, window: { x: 0, y: 0, width: 100, height: 100 }, steps: [{ run: 1s }] }
  - { name: newcomer, count: 2, start: 2s, steps: [{ run: 1s }] }
input:
  - rate: 10
