// A Plotly chart, which is slow to draw, with a canvas over it for whatever moves in every frame.
import { drawFigure, loadPlotly, parseThemedFigure } from "../plot.js";
import { createTaskQueue } from "../task_queue.js";
import { resetCanvas } from "./canvas.js";

const afterNextPaint = () =>
  new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

export class Overlay {
  // `onAxesChange` is called whenever the axes may have moved, so that the canvas can be redrawn.
  constructor(root, onAxesChange) {
    Object.assign(this, { root, onAxesChange, enqueue: createTaskQueue() });
    // It is a figure and not an image, because it has buttons.
    this.plot = Object.assign(document.createElement("div"), { role: "figure" });
    this.canvas = document.createElement("canvas");
    root.append(this.plot, this.canvas);
  }

  // Draws the figure that `makeFigure` returns, if `inputs`, the theme or the size has changed.
  show(inputs, { theme, plotlyUrl }, alt, makeFigure) {
    const { clientWidth: width, clientHeight: height } = this.root;
    const signature = JSON.stringify([inputs, theme, width, height]);
    if (signature === this.signature || !width) return;
    this.signature = signature;
    this.plot.setAttribute("aria-label", alt);
    this.enqueue(async () => {
      await loadPlotly(plotlyUrl);
      await afterNextPaint(); // The animation goes first.
      const figure = parseThemedFigure(JSON.stringify(makeFigure()), theme);
      Object.assign(figure.layout, { width, height });
      await drawFigure(this.plot, figure);
      this.plot.removeAllListeners("plotly_relayout");
      this.plot.on("plotly_relayout", () => this.measure());
      this.measure();
    });
  }

  // Finds the `area` within the axes, and defines `toPixel` for their ranges.
  measure() {
    const area = this.plot.querySelector(".nsewdrag")?.getBoundingClientRect();
    const { left, top, width, height } = this.root.getBoundingClientRect();
    const { xaxis, yaxis } = this.plot.layout;
    const fraction = (value, { type, range: [low, high] }) =>
      ((type === "log" ? Math.log10(value) : value) - low) / (high - low);
    this.size = [width, height];
    this.area = area && {
      left: area.left - left,
      top: area.top - top,
      width: area.width,
      height: area.height,
    };
    this.toPixel = (x, y) => [
      this.area.left + fraction(x, xaxis) * this.area.width,
      this.area.top + (1 - fraction(y, yaxis)) * this.area.height,
    ];
    this.onAxesChange();
  }

  // Clears the canvas, and returns its context clipped to within `margin` of the axes. Returns null
  // if there are no 2D axes.
  clear(margin) {
    const ctx = this.size && resetCanvas(this.canvas, ...this.size);
    if (!this.area) return null;
    const { left, top, width, height } = this.area;
    ctx.rect(left - margin, top - margin, width + 2 * margin, height + 2 * margin);
    ctx.clip();
    return ctx;
  }

  close() {
    window.Plotly?.purge(this.plot);
  }
}
