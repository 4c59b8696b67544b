version: 1
description: Chance gives no bound on a lead.
violates:
  property: fair-share
  message: a got 60 ms ahead of b (OTHER) in weighted service; the bound is 58 ms
scheduler: lottery
duration: 0.3s
tasks:
  - { name: a, steps: [{ run: 1s }] }
  - { name: b, steps: [{ run: 1s }] }
