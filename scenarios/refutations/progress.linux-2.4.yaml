version: 1
description: The running task wins ties, so RR never rotates.
violates:
  property: progress
  message: a (RR 1) waited while its equals ran for 1200 ms; the bound is 1100 ms
scheduler: linux-2.4
duration: 1.2s
tasks:
  - { name: a, class: rr, steps: [{ run: 1s }] }
  - { name: b, class: rr, steps: [{ run: 1s }] }
