// The demand: a slider over what the units can deliver, and a box for any exact value.
import { connectRange, showRange } from "./range_input.js";
import { store } from "./store.js";

export default class Demand {
  constructor(root) {
    [this.range, this.box] = root.querySelectorAll("input");
    connectRange(this.range, (value) => ({ demand: String(value) }));
    this.box.oninput = () => (this.isTyping = true);
    this.box.onblur = () => (this.isTyping = false);
    this.box.onchange = () => {
      this.isTyping = false;
      store.hold({ demand: this.box.value });
      store.release();
    };
    store.views.add(this);
  }

  update() {
    store.redraw();
  }

  draw() {
    const { demand } = store.data;
    const changed = store.latest(({ change }) => change?.demand);
    const text = changed ?? demand.text;
    if (!this.isTyping && this.box.value !== text) this.box.value = text;
    this.range.disabled = !(demand.min < demand.max);
    const value = Number.isFinite(Number(changed)) ? Number(changed) : demand.value;
    if (!this.range.disabled) showRange(this.range, demand, value, `${text} MW`);
  }

  close() {
    store.views.delete(this);
  }
}
