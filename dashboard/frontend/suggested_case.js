// Tells the server when the user picks the option that the Case list already shows. Streamlit does
// not, but it is how a user chooses the case that a page has suggested.
const SHOWN_OPTION = '[role="listbox"][aria-label="Case"] [aria-selected="true"]';

export default class SuggestedCase {
  constructor(root) {
    this.listeners = new AbortController();
    const options = { capture: true, signal: this.listeners.signal };
    const pick = (element) => {
      if (root.isConnected && element?.closest(SHOWN_OPTION)) this.send(true);
    };
    const onKey = ({ key, target }) => {
      if (key === "Enter")
        pick(document.getElementById(target.getAttribute("aria-activedescendant")));
    };
    addEventListener("pointerup", ({ target }) => pick(target), options);
    addEventListener("keydown", onKey, options);
  }

  update() {}

  close() {
    this.listeners.abort();
  }
}
