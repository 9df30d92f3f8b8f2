// The playback controls: the buttons, slider and keyboard shortcuts that move the timeline.
import { formatNumber, setText } from "./text.js";

const SEEK_KEYS = {
  ArrowLeft: (timeline) => timeline.step(-1),
  ArrowRight: (timeline) => timeline.step(1),
  ArrowDown: (timeline) => timeline.step(-1),
  ArrowUp: (timeline) => timeline.step(1),
  PageDown: (timeline) => timeline.step(-10),
  PageUp: (timeline) => timeline.step(10),
  Home: (timeline) => timeline.seek(0),
  End: (timeline) => timeline.seek(Infinity),
};
// The others work only on the slider, because elsewhere they scroll the page.
const GLOBAL_SEEK_KEYS = ["ArrowLeft", "ArrowRight", "Home", "End"];
const SPEED_KEYS = { "+": 1, "=": 1, "-": -1 };
const CONTROLS = "a, button, input, select, summary, textarea, canvas, [role=option]";
const CONTROLS_THAT_PLAY = ".edlab-player :is([data-act=run], :checked)";

export class Transport {
  // `runOrPause` and `stop` handle those buttons. `onMove` is called after every action.
  constructor(root, timeline, { runOrPause, stop, onMove }) {
    Object.assign(this, { root, timeline, runOrPause, onMove });
    this.bar = root.querySelector(".transport");
    this.slider = this.bar.querySelector("input");
    this.speed = this.bar.querySelector("select");
    const actions = {
      run: runOrPause,
      stop,
      back: () => timeline.step(-1),
      next: () => timeline.step(1),
    };
    for (const [name, action] of Object.entries(actions)) {
      this.button(name).onclick = () => {
        action();
        onMove();
      };
    }
    this.slider.oninput = () => {
      timeline.seek(this.slider.valueAsNumber);
      onMove();
    };
    this.onKeyDown = (event) => {
      if (root.isConnected) this.handleKey(event);
    };
    document.addEventListener("keydown", this.onKeyDown);
  }

  button(name) {
    return this.bar.querySelector(`[data-act=${name}]`);
  }

  // Handles a shortcut anywhere on the page, unless the focused control needs that key.
  handleKey(event) {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || target.closest("[role=dialog]")) return;
    const onNoControl = !target.closest(CONTROLS);
    const onPlayerButton = this.root.contains(target) && target.matches("button");
    const ignoresTyping = onNoControl || target.matches("input[type=range]");
    const maySeek =
      target === this.slider || ((onNoControl || onPlayerButton) && GLOBAL_SEEK_KEYS.includes(key));
    if (key === " " && (ignoresTyping || target.matches(CONTROLS_THAT_PLAY))) {
      this.runOrPause();
    } else if (SPEED_KEYS[key] && (ignoresTyping || onPlayerButton)) {
      const index = this.speed.selectedIndex + SPEED_KEYS[key];
      this.speed.selectedIndex = Math.max(0, Math.min(index, this.speed.length - 1));
      this.speed.dispatchEvent(new Event("change"));
    } else if (SEEK_KEYS[key] && maySeek) {
      SEEK_KEYS[key](this.timeline);
    } else {
      return;
    }
    event.preventDefault();
    this.onMove();
  }

  // Updates the controls. `hasTrialsRunning` keeps Stop on offer after the recordings have ended.
  draw(isRunning, hasTrialsRunning) {
    const { isReady, isLoaded } = this.timeline;
    setText(this.button("run"), isRunning ? "Pause" : "Run");
    this.button("stop").disabled = isLoaded && !hasTrialsRunning;
    if (!isReady) return;
    const { longest, iteration } = this.timeline;
    Object.assign(this.slider, {
      min: longest.frames[0].iteration,
      max: longest.length,
      value: iteration,
    });
    this.bar.querySelector(".iteration").textContent = `Iteration ${formatNumber(iteration, 0)}`;
  }

  close() {
    document.removeEventListener("keydown", this.onKeyDown);
  }
}
