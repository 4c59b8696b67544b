version: 1
description: The running task wins ties, so an RR task never gives way to its equal.
violates:
  property: no-starvation
  message: a (RR 1) waited while its peers were billed 60 ticks; the bound is 51
scheduler: linux-2.4
duration: 60ms
tasks:
  - { name: a, class: rr, steps: [{ run: 1s }] }
  - { name: b, class: rr, steps: [{ run: 1s }] }
