import type { View } from './view.js';

/** Does what a key, or the button that stands for it, asks. False if it means nothing here. */
export function pressKey(view: View, key: string): boolean {
  if (key === '+' || key === '=') view.zoom(1 / 2);
  else if (key === '-') view.zoom(2);
  else if (key === 'ArrowLeft') view.move(-view.lengthNs / 5);
  else if (key === 'ArrowRight') view.move(view.lengthNs / 5);
  else if (key === '0') view.show(0, view.recording.durationNs);
  else if (key.toLowerCase() === 'v') view.reset();
  else return false;
  return true;
}

/** Follows drags. `begin` gets the press, and returns what to do at each move and at the release. */
export function onDrag(
  element: HTMLElement,
  begin: (press: PointerEvent) => (x: number, isOver: boolean) => void,
): void {
  let follow: ReturnType<typeof begin> | undefined;
  element.addEventListener('pointerdown', (press) => {
    if (press.button !== 0) return;
    element.setPointerCapture(press.pointerId);
    follow = begin(press);
  });
  element.addEventListener('pointermove', ({ offsetX }) => follow?.(offsetX, false));
  element.addEventListener('pointerup', ({ offsetX }) => follow?.(offsetX, true));
  element.addEventListener('lostpointercapture', () => (follow = undefined));
}

/** `redraw` is given the stretch being chosen, while there is one. */
export function followPointer(canvas: HTMLElement, view: View, redraw: (chosenNs?: [number, number]) => void): void {
  onDrag(canvas, ({ offsetX: startX, shiftKey }) => {
    const startNs = view.timeAt(startX);
    return (x, isOver) => {
      const chosenNs: [number, number] = [Math.min(startNs, view.timeAt(x)), Math.max(startNs, view.timeAt(x))];
      if (!shiftKey) view.move(startNs - view.timeAt(x));
      else if (isOver && Math.abs(x - startX) > 2) view.show(...chosenNs);
      redraw(shiftKey && !isOver ? chosenNs : undefined);
    };
  });
  canvas.addEventListener('dblclick', ({ offsetX }) => {
    view.zoom(1 / 4, view.timeAt(offsetX));
    redraw();
  });
  const onWheel = (event: WheelEvent): void => {
    const pixelsPerUnit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const [across, down] = [event.deltaX * pixelsPerUnit, event.deltaY * pixelsPerUnit];
    if (event.ctrlKey || event.metaKey) view.zoom(2 ** (down / 120), view.timeAt(Math.max(view.left, event.offsetX)));
    else if (Math.abs(across) > Math.abs(down)) view.move((across / view.width) * view.lengthNs);
    else return;
    event.preventDefault();
    redraw();
  };
  canvas.addEventListener('wheel', onWheel, { passive: false });
}
