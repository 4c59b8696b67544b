version: 1
description: >-
  Quake beside 10 stressers. It uses the CPU just as they do; only the player's input tells it apart.
duration: 23s
warmup: 3s
tasks:
  - { name: quake, app: quake }
  - { name: stresser, app: stresser, count: 10 }
input:
  - { to: quake, rate: 100 }
