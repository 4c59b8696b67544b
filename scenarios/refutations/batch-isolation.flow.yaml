version: 1
description: A batch job shares a log daemon with the editor, and the search follows edges both ways.
violates:
  property: batch-isolation
  message: batch was promoted, though nothing passes between it and the user
scheduler: flow
duration: 1.1s
tasks:
  - name: editor
    window: { x: 0, y: 0, width: 100, height: 100 }
    steps: [{ receive: input }, { send: log }]
  - { name: syslog, steps: [{ receive: log }] }
  - { name: batch, steps: [{ run: 100ms }, { send: log }] }
input:
  - { to: editor, rate: 8 }
