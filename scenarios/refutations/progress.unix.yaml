version: 1
description: A newcomer has no usage, and keeps the CPU for seconds while it catches up.
violates:
  property: progress
  message: old (OTHER) waited while its equals ran for 1600 ms; the bound is 1100 ms
scheduler: unix
duration: 6.8s
tasks:
  - { name: old, steps: [{ run: 1s }] }
  - { name: new, start: 5s, steps: [{ run: 1s }] }
