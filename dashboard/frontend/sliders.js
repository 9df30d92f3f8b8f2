// Sliders that report when they are released, each with a box for an exact value.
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
      const row = this.rows.get(name);
      if (row.editing || name in this.unanswered) continue;
      row.value = value;
      Object.assign(row.box, { min: limits[0], max: limits[1], value });
      Object.assign(row.range, { min: span[0], max: span[1], step, value });
    }
  }

  addRow({ name, label, meaning, whole, accepts }) {
    const element = this.holder.querySelector("template").content.firstElementChild.cloneNode(true);
    const [caption, box, range, problem] = element.children;
    const row = { element, box, range, editing: false };
    const on = (input, events, act) =>
      events.split(" ").forEach((event) => input.addEventListener(event, act));
    const release = () => {
      row.editing = false;
      problem.hidden = true;
      if (box.valueAsNumber === row.value) return;
      this.unanswered[name] = row.value = range.value = box.valueAsNumber;
      this.message = Math.random().toString();
      this.send({ id: this.message, values: this.unanswered });
    };
    caption.textContent = label;
    element.title = meaning;
    range.setAttribute("aria-label", label);
    box.setAttribute("aria-label", `${label}, exactly`);
    if (whole) box.step = 1;
    on(range, "input", () => {
      row.editing = true;
      box.value = range.value;
    });
    // A key that is held down moves it many times, and is released once.
    on(range, "keydown", () => (row.held = true));
    on(range, "change", () => row.held || release());
    on(range, "keyup pointerup blur", () => {
      row.held = false;
      if (row.editing) release();
    });
    on(box, "input", () => (row.editing = true));
    on(box, "blur", () => (row.editing = false));
    on(box, "change", () => {
      if (box.validity.valid) return release();
      problem.textContent = `${box.value || "That"} was not used: it must be ${accepts}.`;
      problem.hidden = false;
      box.value = row.value;
    });
    this.holder.append(element);
    return row;
  }
}
