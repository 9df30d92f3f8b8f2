// Keeps the visitor's work in their own browser: for this tab, and as the start of the next one.
const KEY = "dispatch-lab-work";

// A table measures its text as it appears, so the size must hold before the server draws the page.
const enlarge = (on) => document.documentElement.classList.toggle("edlab-large", on);
document.addEventListener(
  "change",
  ({ target }) => target.closest(".st-key-projector") && enlarge(target.checked),
);

export default function ({ data, parentElement, setTriggerValue }) {
  const warning = parentElement.querySelector("p");
  if (data.ask) {
    if (warning.dataset.asked) return;
    warning.dataset.asked = "yes";
    let text = "";
    try {
      text = sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "";
    } catch {
      // Storage is blocked. Saving will say so.
    }
    enlarge(text.includes('"projector":true'));
    // A link is taken out of the history, or Back or a reload would undo whatever is changed next.
    const link = new URLSearchParams(location.search).has("v") ? location.search.slice(1) : "";
    if (link) history.replaceState(history.state, "", location.pathname);
    setTriggerValue("stored", { text, link });
    return;
  }
  try {
    const before = sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);
    // What could not be read is put aside, never written over.
    if (data.unreadable && before && !warning.dataset.putAside) {
      localStorage.setItem(`${KEY}-unreadable`, before);
      warning.dataset.putAside = "yes";
    }
    if (before !== data.text) localStorage.setItem(KEY, data.text);
    sessionStorage.setItem(KEY, data.text);
    warning.hidden = true;
  } catch {
    warning.hidden = false;
  }
}
