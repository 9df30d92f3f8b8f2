// Makes any element a slider that the mouse, a finger or the keyboard can move.
const KEY_STEPS = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  End: Infinity,
  Home: -Infinity,
};

// Rounds a value to a multiple of `step`, without binary noise, and keeps it within its limits.
export function snap(value, { min, max, step }) {
  const rounded = Number((Math.round(value / step) * step).toPrecision(12));
  return Math.min(Math.max(rounded, min), max);
}

// Tells assistive technology a handle's name, value and limits.
export function describeHandle(element, { label, value, min, max, text }) {
  element.setAttribute("aria-label", label);
  element.setAttribute("aria-valuemin", Math.min(min, value));
  element.setAttribute("aria-valuemax", Math.max(max, value));
  element.setAttribute("aria-valuenow", value);
  element.setAttribute("aria-valuetext", text);
}

// Follows a pointer from its `pointerdown` event on `element`, until it is released. Escape cancels
// the drag, as does the browser taking the touch for scrolling.
export function followPointer(element, down, { onMove, onRelease, onCancel }) {
  const listeners = new AbortController();
  const options = { signal: listeners.signal, capture: true };
  const endWith = (callback) => () => {
    listeners.abort();
    callback();
  };
  const listen = (type, listener) =>
    addEventListener(
      type,
      (event) => event.pointerId === down.pointerId && listener(event),
      options,
    );
  element.setPointerCapture(down.pointerId);
  listen("pointermove", onMove);
  listen("pointerup", endWith(onRelease));
  listen("pointercancel", endWith(onCancel));
  addEventListener("keydown", (event) => event.key === "Escape" && endWith(onCancel)(), options);
}

// Makes `element` a handle. A drag, or a key for as long as it is held, calls `onMove(value)` for
// each new value and then `onRelease(value)` once, or `onCancel()` if it comes to nothing.
//   read()          returns the present { value, min, max, step }.
//   valueAt(event)  returns the value under a pointer.
export function makeHandle(element, { read, valueAt, onMove, onRelease, onCancel }) {
  let move = null; // While it is held: the value that it started from, and its value now.
  const moveTo = (value) => {
    if (value === move.value) return;
    move.value = value;
    onMove(value);
  };
  const begin = (byKey) => (move = { byKey, from: read().value, value: read().value });
  const end = (isKept) => {
    const { from, value } = move;
    move = null;
    if (isKept && value !== from) onRelease(value);
    else onCancel();
  };

  element.setAttribute("role", "slider");
  element.setAttribute("tabindex", "0");
  element.classList.add("edlab-handle");
  element.addEventListener("pointerdown", (down) => {
    if (down.button || move) return;
    down.stopPropagation();
    down.preventDefault();
    element.focus({ preventScroll: true });
    const offset = begin(false).from - valueAt(down); // It does not jump to the pointer.
    followPointer(element, down, {
      onMove(event) {
        const isBack = event.clientX === down.clientX && event.clientY === down.clientY;
        moveTo(isBack ? move.from : snap(valueAt(event) + offset, read()));
      },
      onRelease: () => end(true),
      onCancel: () => end(false),
    });
  });
  element.addEventListener("keydown", (event) => {
    const steps = KEY_STEPS[event.key];
    if (!steps || (move && !move.byKey) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const limits = read();
    const target = (move ?? begin(true)).value + steps * limits.step;
    moveTo(snap(Math.min(Math.max(target, limits.min), limits.max), limits));
  });
  for (const type of ["keyup", "blur"])
    element.addEventListener(type, () => move?.byKey && end(true));
}
