// Sliders that send their value when released, each with a box for typing an exact value.
export default class Sliders {
  constructor(root) {
    this.root = root;
    this.rows = new Map();
    // A busy server sees only the last of several messages, so each message repeats every value
    // that the server has not yet acknowledged.
    this.pending = {};
  }

  update({ sliders, handledMessageId }) {
    if (handledMessageId === this.messageId) this.pending = {};
    const signature = JSON.stringify(sliders.map(({ name, label }) => [name, label]));
    if (signature !== this.signature) {
      this.signature = signature;
      for (const row of this.rows.values()) row.element.remove();
      this.rows = new Map(sliders.map((slider) => [slider.name, this.addRow(slider)]));
    }
    for (const { name, value, limits, span, step } of sliders) {
      const row = this.rows.get(name);
      if (row.isEditing || name in this.pending) continue;
      row.value = value;
      Object.assign(row.box, { min: limits[0], max: limits[1], value });
      Object.assign(row.range, { min: span[0], max: span[1], step, value });
    }
  }

  addRow({ name, label, meaning, isInteger, accepts }) {
    const element = this.root.querySelector("template").content.firstElementChild.cloneNode(true);
    const [caption, box, range, error] = element.children;
    const row = { element, box, range, isEditing: false };
    const on = (input, events, listener) =>
      events.split(" ").forEach((event) => input.addEventListener(event, listener));
    const release = () => {
      row.isEditing = false;
      error.hidden = true;
      if (box.valueAsNumber === row.value) return;
      row.value = box.valueAsNumber;
      range.value = row.value;
      this.pending[name] = row.value;
      this.messageId = Math.random().toString();
      this.send({ id: this.messageId, values: this.pending });
    };
    caption.textContent = label;
    element.title = meaning;
    range.setAttribute("aria-label", label);
    box.setAttribute("aria-label", `${label}, exactly`);
    if (isInteger) box.step = 1;
    on(range, "input", () => {
      row.isEditing = true;
      box.value = range.value;
    });
    // Holding a key down moves the slider many times, but only the last value is sent.
    on(range, "keydown", () => (row.isKeyDown = true));
    on(range, "change", () => {
      if (!row.isKeyDown) release();
    });
    on(range, "keyup pointerup blur", () => {
      row.isKeyDown = false;
      if (row.isEditing) release();
    });
    on(box, "input", () => (row.isEditing = true));
    on(box, "blur", () => (row.isEditing = false));
    on(box, "change", () => {
      if (box.validity.valid) return release();
      error.textContent = `${box.value || "That"} was not used: it must be ${accepts}.`;
      error.hidden = false;
      box.value = row.value;
    });
    this.root.append(element);
    return row;
  }
}
