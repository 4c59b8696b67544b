version: 1
description: A newcomer has no usage yet, and keeps the CPU until it has caught up.
violates:
  property: no-starvation
  message: old (OTHER) waited while its peers were billed 300 ticks; the bound is 299
scheduler: unix
duration: 610ms
tasks:
  - { name: old, steps: [{ run: 1s }] }
  - { name: newcomer, start: 300ms, steps: [{ run: 1s }] }
