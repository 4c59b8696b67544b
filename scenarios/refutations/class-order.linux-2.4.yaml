version: 1
description: Only the priority ranks real-time tasks, as POSIX has it.
violates: { property: class-order, message: b (RR 2) ran while a (FIFO 1) waited }
scheduler: linux-2.4
duration: 1ms
tasks:
  - { name: a, class: fifo, steps: [{ run: 1s }] }
  - { name: b, class: rr, rtPriority: 2, steps: [{ run: 1s }] }
