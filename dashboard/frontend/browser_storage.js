// Saves the user's work in their browser: in this tab's sessionStorage, and in the localStorage
// that all tabs share. A tab overwrites the shared work only after the server has merged it into
// the tab's session. dashboard/widgets/browser_storage.py describes the `stored` message.
const KEY = "dispatch-lab-work";
const CASES_KEY = `${KEY}-cases`;

let syncedWork; // The shared work that was last merged, or that this tab wrote.
let syncedCases = read("sessionStorage", CASES_KEY); // The digests of the cases in it.
let pendingMerge; // The message that the server has been sent, until it has merged it.
let saveLatest = () => {};

// A table measures its text when it appears, so projector mode is applied before the server
// replies.
const setProjector = (isOn) => document.documentElement.classList.toggle("edlab-large", isOn);
const hasProjectorOn = (work) => work.includes('"projector":true');
document.addEventListener(
  "click",
  ({ target }) => {
    const control = target.closest(".st-key-projector")?.querySelector("input");
    if (control) setTimeout(() => setProjector(control.checked));
  },
  { capture: true },
);

// When the user returns from another tab, merge the cases that it saved.
function syncIfChanged() {
  if (readShared() !== syncedWork) saveLatest();
}
for (const event of ["focus", "pointerdown"])
  addEventListener(event, syncIfChanged, { capture: true });

function read(storage, key) {
  try {
    return window[storage].getItem(key) ?? "";
  } catch {
    return ""; // Storage is blocked. The user is warned when saving fails.
  }
}

function readShared() {
  return read("localStorage", KEY);
}

// Returns whether the text could be written.
function write(storage, key, text) {
  try {
    window[storage].setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

// Returns whether the work could be written. If not, the tab's older work is cleared, because a
// reload would prefer it to the shared work.
function writeInTab(text) {
  if (write("sessionStorage", KEY, text) && write("sessionStorage", CASES_KEY, syncedCases))
    return true;
  for (const key of [KEY, CASES_KEY]) write("sessionStorage", key, "");
  return false;
}

function newMergeRequest() {
  const id = Math.random().toString(36).slice(2);
  return { id, shared: readShared(), cases: syncedCases };
}

// Sends the saved work, and any link that opened the page, to a new session.
function restore(setTriggerValue) {
  const tab = read("sessionStorage", KEY);
  setProjector(hasProjectorOn(tab || readShared()));
  // A link is removed from the history. Otherwise Back or a reload would undo the next changes.
  const link = new URLSearchParams(location.search).has("v") ? location.search.slice(1) : "";
  if (link) history.replaceState(history.state, "", location.pathname);
  saveLatest = () => {};
  pendingMerge = { ...newMergeRequest(), tab, link };
  setTriggerValue("stored", pendingMerge);
}

// Notes that the server has merged the pending message. Work that it could not read is first copied
// to another key, so that it is never lost. Returns false if there is no room for the copy.
function acceptMerge({ cases, unreadable }) {
  for (const [k, source] of unreadable.entries()) {
    const backupKey = k === 0 ? `${KEY}-unreadable` : `${KEY}-unreadable-${source}`;
    if (!write("localStorage", backupKey, pendingMerge[source])) return false;
  }
  syncedWork = pendingMerge.shared;
  syncedCases = cases;
  pendingMerge = null;
  return true;
}

// Saves the work, or first asks for a merge. Returns the name of the warning to show, or null.
function save({ text, cases, merged }, setTriggerValue) {
  if (pendingMerge?.id === merged.id && !acceptMerge(merged)) {
    const isInTab = !merged.unreadable.includes("tab") && writeInTab(text);
    return isInTab ? "tab-only" : "nowhere";
  }
  if (readShared() !== syncedWork) {
    writeInTab(text);
    // A repeated request keeps its id. Otherwise every reply could arrive just too late to match.
    if (pendingMerge?.shared !== readShared()) pendingMerge = newMergeRequest();
    setTriggerValue("stored", pendingMerge);
    return null;
  }
  const isShared = syncedWork === text || write("localStorage", KEY, text);
  if (isShared) {
    syncedWork = text;
    syncedCases = cases;
  }
  const isInTab = writeInTab(text);
  if (isShared) return null;
  return isInTab ? "tab-only" : "nowhere";
}

export default function ({ data, parentElement, setTriggerValue }) {
  const warnings = [...parentElement.querySelectorAll("p")];
  if (data.ask) {
    if (!warnings[0].dataset.asked) restore(setTriggerValue);
    warnings[0].dataset.asked = "yes";
    return;
  }
  setProjector(hasProjectorOn(data.text));
  saveLatest = () => {
    const name = save(data, setTriggerValue);
    for (const warning of warnings) warning.hidden = warning.dataset.warning !== name;
  };
  saveLatest();
}
