// Sliders that report when they are released, each with a box for an exact value.
const KEYS_MS = 350; // A run of key presses counts as one release.

export default class Sliders {
  constructor(holder) {
    this.holder = holder;
    this.rows = new Map();
    // A busy server sees only the last of several messages, so each repeats what is unanswered.
    this.unanswered = {};
  }

  update({ sliders, answered }) {
    if (answered === this.message) this.unanswered = {};
    const shape = JSON.stringify(sliders.map(({ name, label }) => [name, label]));
    if (shape !== this.shape) {
      this.shape = shape;
      for (const row of this.rows.values()) row.element.remove();
      this.rows = new Map(sliders.map((slider) => [slider.name, this.addRow(slider)]));
    }
    for (const { name, value, limits, span, step } of sliders) {
      const { box, range, editing } = this.rows.get(name);
      if (editing || name in this.unanswered) continue;
      Object.assign(box, { min: limits[0], max: limits[1], value });
      Object.assign(range, { min: span[0], max: span[1], step, value });
    }
  }

  addRow({ name, label, meaning, whole }) {
    const element = this.holder.querySelector("template").content.firstElementChild.cloneNode(true);
    const [caption, box, range] = element.children;
    const row = { element, box, range, editing: false };
    const release = () => {
      row.editing = false;
      this.unanswered[name] = box.valueAsNumber;
      this.message = Math.random().toString();
      this.send({ id: this.message, values: this.unanswered });
    };
    caption.textContent = label;
    element.title = meaning;
    range.setAttribute("aria-label", label);
    box.setAttribute("aria-label", `${label}, exactly`);
    if (whole) box.step = 1;
    range.onpointerdown = () => (row.byKeys = false);
    range.onkeydown = () => (row.byKeys = true);
    range.oninput = () => {
      row.editing = true;
      box.value = range.value;
    };
    range.onchange = () => {
      clearTimeout(row.timer);
      if (row.byKeys) row.timer = setTimeout(release, KEYS_MS);
      else release();
    };
    // Dragged away and back again, a slider reports no change.
    range.onpointerup = () => (row.editing = false);
    box.oninput = () => (row.editing = true);
    box.onblur = () => (row.editing = false);
    box.onchange = () => box.reportValidity() && release();
    this.holder.append(element);
    return row;
  }
}
