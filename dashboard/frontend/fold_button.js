// Folds and unfolds the column of controls that it is in. projector.css follows `aria-expanded`.
export default class FoldButton {
  constructor(root) {
    this.button = root.querySelector("button");
    this.button.onclick = () => {
      this.button.setAttribute("aria-expanded", this.button.ariaExpanded !== "true");
    };
  }

  update({ label }) {
    this.button.textContent = label;
  }
}
