// A chart. A figure with `frames` gets a slider that moves through them without asking the server.
import { lookOf } from "./look.js";
import { dressed, oneAtATime, plotly, react } from "./plot.js";

// Panels wrap onto more rows where the screen is narrow, and so does a legend.
function fit(layout, width, least, scale) {
  if (!layout.grid) return least + (width < 500 ? 60 : 0);
  const { panels, panelWidth, rowHeight } = layout.meta;
  const room = Math.floor(width / (panelWidth * scale + (width < 500) * 40));
  layout.grid.rows = Math.ceil(panels / Math.min(layout.grid.columns, Math.max(1, room)));
  layout.grid.columns = Math.ceil(panels / layout.grid.rows);
  const margins = layout.margin.t + layout.margin.b + (width < 500 ? 40 : 0);
  const height = Math.max(least, layout.grid.rows * rowHeight * scale + margins);
  layout.legend.y = 1 + (22 * scale) / (height - margins); // Clear of the panels' titles.
  return height;
}

export default class Chart {
  constructor(holder) {
    this.holder = holder;
    this.plot = holder.querySelector(".edlab-plot");
    this.controls = holder.querySelector(".edlab-frames");
    this.slider = holder.querySelector("input");
    this.queue = oneAtATime();
    this.watcher = new ResizeObserver(() => holder.clientWidth !== this.width && this.redraw());
    this.watcher.observe(holder);
    this.slider.oninput = () => this.go(this.slider.valueAsNumber);
    holder.querySelector("[data-act=back]").onclick = () => this.go(this.frame - 1);
    holder.querySelector("[data-act=next]").onclick = () => this.go(this.frame + 1);
  }

  update(data) {
    const { ink } = lookOf(this.holder);
    if (data.figure === this.data?.figure && ink === this.ink) return;
    Object.assign(this, { data, ink });
    this.plot.setAttribute("aria-label", data.alt);
    this.plot.style.minHeight ||= `${data.height}px`;
    this.redraw();
  }

  redraw() {
    this.stale = true;
    if (this.data) this.queue(() => this.draw());
  }

  go(frame) {
    this.select(frame);
    this.queue(() => this.draw());
  }

  select(frame) {
    this.frame = Math.max(0, Math.min(frame, this.figure.frames.length - 1));
    this.slider.value = this.frame;
    this.holder.querySelector("output").textContent = this.figure.frames[this.frame].label;
  }

  async draw() {
    await plotly(this.data.plotly);
    this.width = this.holder.clientWidth;
    if (!this.width) return;
    const failure = this.holder.querySelector("[role=alert]");
    try {
      this.plot.hidden = false;
      if (this.stale) await this.drawAll();
      else if (this.figure.frames) await this.drawFrame();
      failure.textContent = "";
    } catch (error) {
      console.error(error);
      this.plot.hidden = this.controls.hidden = this.stale = true;
      failure.textContent = this.data.failure;
    }
  }

  drawAll() {
    const look = lookOf(this.holder);
    const before = this.figure?.slider;
    this.stale = false;
    this.figure = dressed(this.data.figure, look);
    const { data, layout, frames, slider } = this.figure;
    Object.assign(layout, {
      width: this.width,
      height: fit(layout, this.width, this.data.height, look.scale),
    });
    this.plot.style.minHeight = `${layout.height}px`;
    this.controls.hidden = !frames;
    if (frames) {
      this.slider.max = frames.length - 1;
      this.slider.setAttribute("aria-label", slider.name);
      this.select(before?.subject === slider.subject ? this.frame : slider.start);
      slider.traces.forEach((trace, k) => Object.assign(data[trace], frames[this.frame].data[k]));
    }
    return react(this.plot, this.figure);
  }

  drawFrame() {
    const changes = this.figure.frames[this.frame].data;
    const update = Object.keys(changes[0]).map((key) => [
      key,
      changes.map((change) => change[key]),
    ]);
    return Plotly.restyle(this.plot, Object.fromEntries(update), this.figure.slider.traces);
  }

  close() {
    this.watcher.disconnect();
    window.Plotly?.purge(this.plot);
  }
}
