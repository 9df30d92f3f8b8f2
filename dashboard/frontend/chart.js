// A Plotly chart. If its figure has `frames`, a slider moves through them without the server.
import { NARROW_WIDTH, drawFigure, loadPlotly, parseThemedFigure } from "./plot.js";
import { createTaskQueue } from "./task_queue.js";
import { readTheme } from "./theme.js";

// Wraps a grid of panels to fit a width, and returns the chart's height. On a narrow screen the
// legend wraps too, which needs extra height.
function fitToWidth(layout, width, minHeight, scale) {
  const isNarrow = width < NARROW_WIDTH;
  if (!layout.grid) return minHeight + (isNarrow ? 60 : 0);
  const { panels, panelWidth, rowHeight } = layout.meta;
  const maxColumns = Math.floor(width / (panelWidth * scale + (isNarrow ? 40 : 0)));
  layout.grid.rows = Math.ceil(panels / Math.min(layout.grid.columns, Math.max(1, maxColumns)));
  layout.grid.columns = Math.ceil(panels / layout.grid.rows);
  const margins = layout.margin.t + layout.margin.b + (isNarrow ? 40 : 0);
  const height = Math.max(minHeight, layout.grid.rows * rowHeight * scale + margins);
  layout.legend.y = 1 + (22 * scale) / (height - margins); // Above the panels' titles.
  return height;
}

export default class Chart {
  constructor(root) {
    this.root = root;
    this.plot = root.querySelector(".edlab-plot");
    this.controls = root.querySelector(".edlab-frames");
    this.slider = root.querySelector("input");
    this.enqueue = createTaskQueue();
    this.resizeObserver = new ResizeObserver(() => {
      if (root.clientWidth !== this.width) this.redraw();
    });
    this.resizeObserver.observe(root);
    this.slider.oninput = () => this.goToFrame(this.slider.valueAsNumber);
    root.querySelector("[data-act=back]").onclick = () => this.goToFrame(this.frame - 1);
    root.querySelector("[data-act=next]").onclick = () => this.goToFrame(this.frame + 1);
  }

  update(data) {
    const { textColour } = readTheme(this.root);
    if (data.figure === this.data?.figure && textColour === this.textColour) return;
    Object.assign(this, { data, textColour });
    this.plot.setAttribute("aria-label", data.alt);
    this.plot.style.minHeight ||= `${data.height}px`;
    this.redraw();
  }

  redraw() {
    this.isStale = true;
    if (this.data) this.enqueue(() => this.draw());
  }

  goToFrame(frame) {
    this.selectFrame(frame);
    this.enqueue(() => this.draw());
  }

  selectFrame(frame) {
    this.frame = Math.max(0, Math.min(frame, this.figure.frames.length - 1));
    this.slider.value = this.frame;
    this.root.querySelector("output").textContent = this.figure.frames[this.frame].label;
  }

  async draw() {
    await loadPlotly(this.data.plotly);
    this.width = this.root.clientWidth;
    if (!this.width) return;
    const failure = this.root.querySelector("[role=alert]");
    try {
      this.plot.hidden = false;
      if (this.isStale) await this.drawAll();
      else if (this.figure.frames) await this.drawFrame();
      failure.textContent = "";
    } catch (error) {
      console.error(error);
      this.plot.hidden = true;
      this.controls.hidden = true;
      this.isStale = true;
      failure.textContent = this.data.failure;
    }
  }

  // Draws the whole figure. The slider keeps its place if it is still about the same subject.
  drawAll() {
    const theme = readTheme(this.root);
    const previousSlider = this.figure?.slider;
    this.isStale = false;
    this.figure = parseThemedFigure(this.data.figure, theme);
    const { data, layout, frames, slider } = this.figure;
    Object.assign(layout, {
      width: this.width,
      height: fitToWidth(layout, this.width, this.data.height, theme.scale),
    });
    this.plot.style.minHeight = `${layout.height}px`;
    this.controls.hidden = !frames;
    if (frames) {
      this.slider.max = frames.length - 1;
      this.slider.setAttribute("aria-label", slider.name);
      this.selectFrame(previousSlider?.subject === slider.subject ? this.frame : slider.start);
      slider.traces.forEach((trace, k) => Object.assign(data[trace], frames[this.frame].data[k]));
    }
    return drawFigure(this.plot, this.figure);
  }

  // Updates only the traces that differ between frames.
  drawFrame() {
    const changes = this.figure.frames[this.frame].data;
    const update = Object.keys(changes[0]).map((key) => [
      key,
      changes.map((change) => change[key]),
    ]);
    return Plotly.restyle(this.plot, Object.fromEntries(update), this.figure.slider.traces);
  }

  close() {
    this.resizeObserver.disconnect();
    window.Plotly?.purge(this.plot);
  }
}
