// Keeps the visitor's work in their own browser: in this tab's storage, and in the lasting storage
// that all tabs share. A tab never writes over lasting work that the server has not merged into its own.
const KEY = "dispatch-lab-work";
const CASES_KEY = `${KEY}-cases`;

let seen; // The lasting work that has been merged, or that this tab wrote.
let seenCases = read("sessionStorage", CASES_KEY); // Which cases it held.
let sent; // What the server has been given to merge, until it has done so.
let saveLatest = () => {};

// The projector's size. A table measures its text as it appears, so this goes ahead of the server.
const enlarge = (on) => document.documentElement.classList.toggle("edlab-large", on);
const isLarge = (work) => work.includes('"projector":true');
document.addEventListener(
  "click",
  ({ target }) => {
    const control = target.closest(".st-key-projector")?.querySelector("input");
    if (control) setTimeout(() => enlarge(control.checked));
  },
  { capture: true },
);

// Coming back from another tab brings its cases along.
for (const event of ["focus", "pointerdown"])
  addEventListener(event, () => read("localStorage", KEY) !== seen && saveLatest(), true);

function read(storage, key) {
  try {
    return window[storage].getItem(key) ?? "";
  } catch {
    return ""; // Storage is blocked. Saving will say so.
  }
}

// Whether it was written.
function write(storage, key, text) {
  try {
    window[storage].setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

// Whether it was written. If not, what is out of date goes, or a reload would prefer it.
function writeInTab(text) {
  if (write("sessionStorage", KEY, text) && write("sessionStorage", CASES_KEY, seenCases))
    return true;
  for (const key of [KEY, CASES_KEY]) write("sessionStorage", key, "");
  return false;
}

function storedWork() {
  const id = Math.random().toString(36).slice(2);
  return { id, lasting: read("localStorage", KEY), cases: seenCases };
}

function restore(setTriggerValue) {
  const tab = read("sessionStorage", KEY);
  enlarge(isLarge(tab || read("localStorage", KEY)));
  // A link is taken out of the history, or Back or a reload would undo whatever is changed next.
  const link = new URLSearchParams(location.search).has("v") ? location.search.slice(1) : "";
  if (link) history.replaceState(history.state, "", location.pathname);
  saveLatest = () => {};
  sent = { ...storedWork(), tab, link };
  setTriggerValue("stored", sent);
}

// What could not be read is put aside, never written over. False if there is no room for it.
function acceptMerge({ cases, unreadable }) {
  const aside = (source) => `${KEY}-unreadable${source === unreadable[0] ? "" : `-${source}`}`;
  if (!unreadable.every((source) => write("localStorage", aside(source), sent[source])))
    return false;
  [seen, seenCases, sent] = [sent.lasting, cases, null];
  return true;
}

// Which warning to show, if any.
function save({ text, cases, merged }, setTriggerValue) {
  if (sent?.id === merged.id && !acceptMerge(merged)) {
    const inTab = !merged.unreadable.includes("tab") && writeInTab(text);
    return inTab ? "tab-only" : "nowhere";
  }
  if (read("localStorage", KEY) !== seen) {
    writeInTab(text);
    // Asked again, it keeps its id, or each answer could come just after the next question.
    if (sent?.lasting !== read("localStorage", KEY)) sent = storedWork();
    setTriggerValue("stored", sent);
    return null;
  }
  const lasts = seen === text || write("localStorage", KEY, text);
  if (lasts) [seen, seenCases] = [text, cases];
  const inTab = writeInTab(text);
  if (lasts) return null;
  return inTab ? "tab-only" : "nowhere";
}

export default function ({ data, parentElement, setTriggerValue }) {
  const warnings = [...parentElement.querySelectorAll("p")];
  if (data.ask) {
    if (!warnings[0].dataset.asked) restore(setTriggerValue);
    warnings[0].dataset.asked = "yes";
    return;
  }
  enlarge(isLarge(data.text));
  saveLatest = () => {
    const kept = save(data, setTriggerValue);
    for (const warning of warnings) warning.hidden = warning.dataset.kept !== kept;
  };
  saveLatest();
}
