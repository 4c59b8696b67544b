version: 1
description: A woken task joins the run queue at its head.
violates: { property: fifo-order, message: 'b ran ahead of a, a FIFO equal that was ready first' }
scheduler: linux-2.4
duration: 1ms
tasks:
  - { name: a, class: fifo, steps: [{ run: 1s }] }
  - { name: b, class: fifo, steps: [{ run: 1s }] }
