version: 1
description: A client that starts beside an interactive hog never runs, so it never draws and is never promoted.
violates:
  property: client-progress
  message: clock, whose window is visible, waited while others computed for 2300 ms; the bound is 2198 ms
scheduler: flow
duration: 3.3s
tasks:
  - name: game
    window: { x: 0, y: 0, width: 100, height: 100 }
    steps:
      - run: 10ms
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
  - name: clock
    start: 1s
    window: { x: 100, y: 0, width: 100, height: 100 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
