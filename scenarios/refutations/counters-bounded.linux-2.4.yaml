version: 1
description: A reaped child gives its ticks to its parent, up to 200 ms.
violates:
  property: counters-bounded
  message: parent has a counter of 160; a quantum of 41 allows 0 to 81
scheduler: linux-2.4
duration: 300ms
tasks:
  - { name: parent, steps: [{ fork: child }, { reap: true }, { sleep: 1ms }] }
  - { name: child, template: true, loop: false, steps: [{ sleep: 200ms }] }
  - { name: hog, steps: [{ run: 1s }] }
