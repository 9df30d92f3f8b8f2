// The buttons, slider and keys that move a timeline.
import { figure } from "./words.js";

const KEYS = {
  ArrowLeft: (timeline) => timeline.step(-1),
  ArrowRight: (timeline) => timeline.step(1),
  ArrowDown: (timeline) => timeline.step(-1),
  ArrowUp: (timeline) => timeline.step(1),
  PageDown: (timeline) => timeline.step(-10),
  PageUp: (timeline) => timeline.step(10),
  Home: (timeline) => timeline.seek(0),
  End: (timeline) => timeline.seek(Infinity),
};
const ANYWHERE = ["ArrowLeft", "ArrowRight", "Home", "End"]; // The rest would scroll the page.

export class Transport {
  // `run` and `stop` may need the server. `moved` follows every change.
  constructor(holder, timeline, { run, pause, stop, moved }) {
    Object.assign(this, { holder, timeline, run, moved });
    this.bar = holder.querySelector(".transport");
    this.slider = this.bar.querySelector("input");
    this.speed = this.bar.querySelector("select");
    const acts = { run, stop, pause, back: () => timeline.step(-1), next: () => timeline.step(1) };
    for (const [name, act] of Object.entries(acts)) {
      this.button(name).onclick = () => {
        act();
        moved();
      };
    }
    this.slider.oninput = () => {
      timeline.seek(this.slider.valueAsNumber);
      moved();
    };
    this.onKey = (event) => holder.isConnected && this.pressed(event);
    document.addEventListener("keydown", this.onKey);
  }

  button(name) {
    return this.bar.querySelector(`[data-act=${name}]`);
  }

  // Keys work anywhere on the page, unless what has the focus has its own use for them.
  pressed(event) {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || target.closest("[role=dialog]")) return;
    const free = !target.closest(
      "a, button, input, select, summary, textarea, canvas, [role=option]",
    );
    const ours = this.holder.contains(target) && target.matches("button");
    const plain = free || target.matches("input[type=range]");
    if (
      key === " " &&
      (plain || target.matches(".edlab-player :is([data-act=run], [data-act=pause], :checked)"))
    ) {
      if (this.timeline.playing) this.timeline.pause();
      else this.run();
    } else if (["+", "=", "-"].includes(key) && (plain || ours)) {
      const index = this.speed.selectedIndex + (key === "-" ? -1 : 1);
      this.speed.selectedIndex = Math.max(0, Math.min(index, this.speed.length - 1));
      this.speed.dispatchEvent(new Event("change"));
    } else if (
      KEYS[key] &&
      (target === this.slider || ((free || ours) && ANYWHERE.includes(key)))
    ) {
      KEYS[key](this.timeline);
    } else {
      return;
    }
    event.preventDefault();
    this.moved();
  }

  // It is `busy` while the server is working on more than the tapes.
  draw(busy) {
    const { playing, ready, tapes } = this.timeline;
    this.bar.classList.toggle("playing", playing);
    this.button("stop").disabled = !busy && tapes.every((tape) => tape.ended);
    if (!ready) return;
    const { lead, iteration } = this.timeline;
    Object.assign(this.slider, {
      min: lead.frames[0].iteration,
      max: lead.length,
      value: iteration,
    });
    this.bar.querySelector(".iteration").textContent = `Iteration ${figure(iteration, 0)}`;
  }

  close() {
    document.removeEventListener("keydown", this.onKey);
  }
}
