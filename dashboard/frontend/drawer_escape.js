// Makes Escape close a drawer, and keeps it closed. Streamlit hears Escape only while the focus is
// in the drawer, and a run of the page that is already under way opens the drawer again.
const CLOSE_BUTTON = '[data-testid="stDialog"] [role="dialog"] > button[aria-label="Close"]';
const OPEN_LIST = '[role="combobox"][aria-expanded="true"], [data-testid="stPopoverBody"]';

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

export default class DrawerEscape {
  // Adding the same listener again has no effect.
  update() {
    addEventListener("keydown", onKey, { capture: true });
    addEventListener("click", onClick, { capture: true });
    addEventListener("blur", listenInFocusedFrame);
  }
}
