// Keeps the visitor's work in their own browser: for this tab, and as the start of the next one.
const KEY = "dispatch-lab-work";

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
    enlarge(isLarge(text));
    // A link is taken out of the history, or Back or a reload would undo whatever is changed next.
    const link = new URLSearchParams(location.search).has("v") ? location.search.slice(1) : "";
    if (link) history.replaceState(history.state, "", location.pathname);
    setTriggerValue("stored", { text, link });
    return;
  }
  enlarge(isLarge(data.text));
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
