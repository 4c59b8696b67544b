version: 1
description: A newcomer has no usage yet, and keeps the CPU until it has caught up.
violates:
  property: batch-progress
  message: job, a batch job, waited while others computed for 1400 ms; the bound is 1152 ms
scheduler: unix
duration: 4.5s
tasks:
  - { name: job, steps: [{ run: 1s }] }
  - { name: newcomer, start: 3s, steps: [{ run: 1s }] }
