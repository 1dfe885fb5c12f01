// Dragging, pinching, scrolling and clicking on the graph.

const REACH = { mouse: 4, touch: 14 }; // How many pixels beside a thing one may aim.
const LONGEST_CLICK = 5; // A pointer that moves more pixels is dragging.

/** `onPick` gets the thing that was clicked, or undefined for none. */
function listenToGestures(viewport, onPick) {
  const stage = byId("stage");
  const pointers = new Map(); // The place of each that is down.
  let [dragged, pressed] = [0, undefined];

  function placeOf({ clientX, clientY }) {
    const { left, top } = stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function thingAtPointer(event) {
    const reach = REACH[event.pointerType] ?? REACH.mouse;
    const label = event.target.closest("#labels > *");
    return (label?.entry ?? viewport.entryAt(placeOf(event), reach))?.thing;
  }

  function press(event) {
    if (event.button) return;
    if (!pointers.size) [dragged, pressed] = [0, thingAtPointer(event)];
    pointers.set(event.pointerId, placeOf(event));
    stage.setPointerCapture(event.pointerId);
  }

  function move(event) {
    const [before, now] = [pointers.get(event.pointerId), placeOf(event)];
    if (!before) {
      stage.classList.toggle("pointing", Boolean(thingAtPointer(event)));
      return;
    }
    const other = [...pointers.values()].find((place) => place !== before);
    pointers.set(event.pointerId, now);
    dragged += gapBetween(now, before);
    if (other) viewport.zoomBy(gapBetween(now, other) / (gapBetween(before, other) || 1), other);
    else viewport.panBy(now[0] - before[0], now[1] - before[1]);
  }

  function release(event) {
    if (pointers.delete(event.pointerId) && dragged < LONGEST_CLICK) onPick(pressed);
  }

  function scroll(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 5 : 1);
    viewport.zoomBy(2 ** clamp(-pixels / 350, -1, 1), placeOf(event));
  }

  const on = (type, handler) => stage.addEventListener(type, handler, { passive: false });
  on("pointerdown", press);
  on("pointermove", move);
  on("pointerup", release);
  on("pointercancel", (event) => pointers.delete(event.pointerId));
  on("dblclick", (event) => viewport.zoomBy(2, placeOf(event)));
  on("wheel", scroll);
}
