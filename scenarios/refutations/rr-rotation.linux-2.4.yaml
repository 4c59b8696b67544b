version: 1
description: The running task wins ties, so an RR task never gives way to its equal.
violates:
  property: rr-rotation
  message: b was billed 60 ticks while its RR equal a waited; a turn is 51
scheduler: linux-2.4
duration: 60ms
tasks:
  - { name: a, class: rr, steps: [{ run: 1s }] }
  - { name: b, class: rr, steps: [{ run: 1s }] }
