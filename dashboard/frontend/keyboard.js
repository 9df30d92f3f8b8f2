// Mends two faults of Streamlit's for those who use a keyboard:
// - Escape closes a drawer only while the focus is in it, and a run of the page that is already
//   under way opens the drawer again.
// - Some parts scroll but cannot take the focus, so in some browsers no key scrolls them.
const CLOSE_BUTTON = '[data-testid="stDialog"] [role="dialog"] > button[aria-label="Close"]';
const OPEN_LIST = '[role="combobox"][aria-expanded="true"], [data-testid="stPopoverBody"]';
const MAY_SCROLL = 'pre, .katex-display, [data-testid="stDialog"] [role="dialog"] > div';

// Returns whether there was a drawer to close.
function closeDrawer() {
  const button = document.querySelector(CLOSE_BUTTON);
  button?.click();
  return button !== null;
}

// A drawer is added to the body. Only a click can ask for one, so any other is closed at once.
const reopening = new MutationObserver(closeDrawer);

function onKey(event) {
  if (event.key !== "Escape" || document.querySelector(OPEN_LIST) || !closeDrawer()) return;
  event.stopPropagation();
  reopening.observe(document.body, { childList: true });
}

function onClick({ isTrusted }) {
  if (isTrusted) reopening.disconnect();
}

// The keys that are pressed in a frame go to its own window.
function listenInFocusedFrame() {
  document.activeElement.contentDocument?.addEventListener("keydown", onKey, { capture: true });
}

function makeScrollingPartsFocusable() {
  for (const part of document.querySelectorAll(`:is(${MAY_SCROLL}):not([tabindex])`)) {
    if (part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight)
      part.tabIndex = 0;
  }
}

let pendingFrame;
const pageChanges = new MutationObserver(() => {
  cancelAnimationFrame(pendingFrame);
  pendingFrame = requestAnimationFrame(makeScrollingPartsFocusable);
});

export default class Keyboard {
  // Observing or listening in the same way again has no effect.
  update() {
    pageChanges.observe(document.body, { childList: true, subtree: true });
    addEventListener("keydown", onKey, { capture: true });
    addEventListener("click", onClick, { capture: true });
    addEventListener("blur", listenInFocusedFrame);
  }
}
