version: 1
description: >-
  The user plays Quake for 5 s, then clicks on Emacs and types. Within seconds flow treats the game as a batch job,
  and the stressers run again.
duration: 20s
warmup: 3s
tasks:
  - { name: wm, app: window-manager }
  - { name: emacs, app: emacs }
  - { name: quake, app: quake }
  - { name: stresser, app: stresser, count: 2 }
input:
  # Without "to", events go to the window that has the focus: at first the topmost, Quake's.
  - { rate: 100, until: 5s }
  - { to: emacs, at: 5s, click: true }
  - { rate: 8, from: 5.5s }
