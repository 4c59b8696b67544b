version: 1
description: X has 12 slots for the clients that wake it, so one of 13 has no edge when the search runs.
violates:
  property: client-recognition
  message: meter-1 drew visibly in the last second and is not interactive
scheduler: flow
duration: 1.1s
tasks:
  - name: meter-1
    window: { x: 0, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-2
    window: { x: 10, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-3
    window: { x: 20, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-4
    window: { x: 30, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-5
    window: { x: 40, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-6
    window: { x: 50, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-7
    window: { x: 60, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-8
    window: { x: 70, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-9
    window: { x: 80, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-10
    window: { x: 90, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-11
    window: { x: 100, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-12
    window: { x: 110, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
  - name: meter-13
    window: { x: 120, y: 0, width: 10, height: 10 }
    steps:
      - draw: { type: ClearArea, x: 0, y: 0, width: 10, height: 10 }
      - sleep: 1s
