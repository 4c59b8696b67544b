version: 1
description: A long sleeper has no usage, and keeps the CPU until it has caught up.
violates:
  property: progress
  message: hog (OTHER) waited while its equals ran for 1200 ms; the bound is 1100 ms
scheduler: bsd-4.4
duration: 4.3s
tasks:
  - { name: hog, steps: [{ run: 1s }] }
  - { name: sleeper, steps: [{ sleep: 3s }, { run: 10s }] }
