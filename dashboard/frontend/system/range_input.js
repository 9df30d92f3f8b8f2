// Connects a range input to the store: moving it is a preview, and letting go is one edit.
import { store } from "./store.js";

// `changeFor(value)` returns the change that a value stands for.
export function connectRange(input, changeFor) {
  let isKeyDown = false;
  let isCancelled = false;
  input.addEventListener("input", () => {
    if (isCancelled) store.redraw();
    else store.hold(changeFor(input.valueAsNumber));
  });
  input.addEventListener("keydown", ({ key }) => {
    isKeyDown = true; // A key that is held moves it many times, which make one edit.
    if (key !== "Escape" || !store.held) return;
    isCancelled = true;
    store.cancel();
  });
  input.addEventListener("change", () => isKeyDown || store.release());
  input.addEventListener("keyup", ({ key }) => {
    isKeyDown = false;
    if (key === "Escape") return;
    isCancelled = false;
    store.release();
  });
  for (const type of ["pointerup", "pointercancel", "blur"])
    input.addEventListener(type, () => {
      isKeyDown = isCancelled = false;
      if (type === "pointercancel") store.cancel();
      else store.release();
    });
}

// Sets the limits before the value, which they would otherwise clip.
export function showRange(input, { min, max, step }, value, text) {
  const signature = [min, max, step, text].join();
  if (signature === input.signature && Math.abs(input.valueAsNumber - value) < step) return;
  Object.assign(input, { min, max, step, signature });
  input.value = value;
  input.setAttribute("aria-valuetext", text);
}
