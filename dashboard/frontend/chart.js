// A Plotly chart. If its figure has `frames`, a slider moves through them without the server. If it
// has `handles`, they can be dragged.
import { ChartHandles, formatValue, movePoints } from "./chart_handles.js";
import { chooseHeight, fitToWidth, pageOf } from "./chart_size.js";
import { measurePanels, sketchTraces } from "./chart_sketch.js";
import { drawFigure, loadPlotly, parseThemedFigure } from "./plot.js";
import { Previewer } from "./previewer.js";
import { createTaskQueue } from "./task_queue.js";
import { readTheme } from "./theme.js";

const OUTDATED_OPACITY = 0.15;
const NO_PREVIEW = { label: "Release the handle to see the result." };

export default class Chart {
  constructor(root) {
    this.root = root;
    this.plot = root.querySelector(".edlab-plot");
    this.sketch = root.querySelector(".edlab-sketch");
    this.controls = root.querySelector(".edlab-frames");
    this.slider = root.querySelector("input");
    this.handles = new ChartHandles(root.querySelector(".edlab-handles"), this);
    this.previewer = new Previewer((frame) => this.onPreview(frame));
    this.enqueue = createTaskQueue();
    this.held = null; // During a drag, the values that it has set, by their handles' keys.
    this.released = {}; // The values that earlier drags have set, since the figure was drawn.
    this.messageId = null; // The message with those values, until the server has handled it.
    this.refit = () => {
      if (!root.isConnected) this.markPage(false);
      if (this.needsRefit()) this.redraw();
    };
    this.resizeObserver = new ResizeObserver(this.refit);
    for (const element of [root, pageOf(root)]) if (element) this.resizeObserver.observe(element);
    addEventListener("resize", this.refit);
    this.slider.oninput = () => this.goToFrame(this.slider.valueAsNumber);
    root.querySelector("[data-act=back]").onclick = () => this.goToFrame(this.frame - 1);
    root.querySelector("[data-act=next]").onclick = () => this.goToFrame(this.frame + 1);
  }

  update(data) {
    const { textColour } = readTheme(this.root);
    const previous = this.data;
    const isNew = data.figure !== previous?.figure || textColour !== this.textColour;
    const isHandled = this.messageId && this.messageId === data.handledMessageId;
    Object.assign(this, { data, textColour });
    if (isHandled) this.messageId = null;
    if (data.subject !== previous?.subject) Object.assign(this, { held: null, messageId: null });
    if (isNew && this.messageId) this.sendValues(); // The message may have been lost.
    if (this.isDragging && data.preview?.name !== previous.preview?.name) this.requestPreview();
    if (!isNew && !isHandled) return;
    this.plot.setAttribute("aria-label", data.alt);
    this.plot.style.minHeight ||= `${data.height}px`;
    this.redraw();
  }

  // A drag lasts until the server has answered it. Until then the figure is not replaced.
  get isDragging() {
    return Boolean(this.held || this.messageId);
  }

  get draggedValues() {
    return { ...this.released, ...this.held };
  }

  valueFor(handle) {
    const value = this.draggedValues[handle.key];
    return value ?? (handle.stops ? this.frame : handle.value);
  }

  onSelectStep(k) {
    this.goToFrame(k);
  }

  onMove(values) {
    if (!this.held) this.frameBeforeDrag = this.frame;
    this.held = { ...this.held, ...values };
    if (this.isFramesHandle) this.selectFrame(Object.values(values)[0]);
    this.requestPreview();
    this.follow();
  }

  onRelease() {
    if (!this.held) return;
    if (!this.isFramesHandle) {
      this.released = this.draggedValues;
      this.messageId = Math.random().toString();
      this.sendValues();
    }
    this.held = null;
    this.redraw();
  }

  onCancel() {
    if (!this.held) return;
    this.held = null;
    if (this.isFramesHandle) this.selectFrame(this.frameBeforeDrag);
    if (this.isDragging) this.requestPreview();
    this.redraw();
  }

  // Whether the handle moves through the frames, so that the server is not involved.
  get isFramesHandle() {
    return Boolean(this.handles.items[0]?.stops);
  }

  // A busy server sees only the last of several messages, so each one has all the values.
  sendValues() {
    this.send({ id: this.messageId, subject: this.data.subject, values: this.released });
  }

  requestPreview() {
    if (!this.data.preview) return;
    this.root.classList.add("is-waiting");
    this.previewer.request(this.data.preview, this.draggedValues);
  }

  onPreview(frame) {
    this.root.classList.remove("is-waiting");
    if (!this.isDragging) return;
    this.previewFrame = frame ?? { ...this.figure.frames[this.frame], ...NO_PREVIEW };
    this.showCaption(frame ?? NO_PREVIEW);
    this.follow();
  }

  // Draws the traces that move and the handles, as the drag has left them.
  follow() {
    const { data, frames, slider, handles } = this.figure;
    const values = this.draggedValues;
    const moving = new Set([...(slider?.traces ?? []), ...handles.traces]);
    const traces = [...data];
    for (const index of moving) {
      const frame = this.previewFrame ?? frames?.[this.frame];
      const trace = { ...data[index], ...frame?.data[slider.traces.indexOf(index)] };
      traces[index] = { ...trace, x: [...trace.x], y: [...trace.y] };
    }
    if (!this.isFramesHandle) {
      for (const handle of handles.items)
        if (handle.key in values) movePoints(traces, handle, values[handle.key]);
      this.markPage(true);
    }
    // Without frames or a preview to follow the drag, the rest of the figure is out of date.
    const isOutdated = !this.isFramesHandle && !this.data.preview;
    if (isOutdated) {
      const handle = handles.items[this.frame];
      const value = formatValue(this.valueFor(handle));
      this.showCaption({ label: `${handle.label}: ${value} ${handle.unit}` });
    }
    if (!this.sketch.hasChildNodes()) {
      const still = isOutdated ? OUTDATED_OPACITY : undefined;
      Plotly.restyle(this.plot, { opacity: data.map((_, k) => (moving.has(k) ? 0 : still)) });
      this.isStale = true;
    }
    const sketched = [...moving].map((index) => traces[index]);
    sketchTraces(this.sketch, sketched, this.panelOf);
    this.handles.place(traces, this.panelOf);
  }

  // Tells the stylesheet whether the page's other results are out of date. A rule with :has()
  // would need no mark, but it restyles the whole page in every frame of a drag.
  markPage(isDragged) {
    if (isDragged === Boolean(this.markedPage)) return;
    this.markedPage?.removeAttribute("data-dragged");
    this.markedPage = isDragged ? pageOf(this.root) : null;
    this.markedPage?.setAttribute("data-dragged", "");
  }

  needsRefit() {
    if (this.root.clientWidth !== this.width) return true;
    return !this.plot.hidden && Math.abs(this.chooseHeight() - this.height) > 1;
  }

  chooseHeight() {
    return chooseHeight(this.plot, this.data.height, readTheme(this.root).scale);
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
    this.showCaption(this.figure.frames[this.frame]);
  }

  showCaption({ label, detail = "", violations = "", isOptimal = false }) {
    const [headline, detailLine, violationsLine] = this.controls.children;
    headline.textContent = label;
    headline.classList.toggle("is-optimal", isOptimal);
    detailLine.textContent = detail;
    violationsLine.textContent = violations;
    // A caption that has wrapped keeps its height, or the plot would jump up and down.
    this.controls.style.minHeight = `${this.controls.getBoundingClientRect().height}px`;
  }

  async draw() {
    await loadPlotly(this.data.plotly);
    if (this.isDragging) return this.follow();
    if (this.root.clientWidth !== this.width) this.controls.style.minHeight = "";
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
      this.handles.setFigure({});
      this.isStale = true;
      failure.textContent = this.data.failure;
    }
  }

  // Draws the whole figure. The slider keeps its place if it is still about the same subject.
  async drawAll() {
    const theme = readTheme(this.root);
    const previousSlider = this.figure?.slider;
    Object.assign(this, { isStale: false, released: {}, previewFrame: null });
    this.previewer.cancel();
    this.markPage(false);
    this.root.classList.remove("is-waiting");
    this.root.classList.toggle("has-preview", Boolean(this.data.preview));
    this.sketch.replaceChildren();
    this.figure = parseThemedFigure(this.data.figure, theme);
    const { data, layout, frames, slider } = this.figure;
    this.handles.setFigure(this.figure);
    this.controls.hidden = !frames;
    if (frames) {
      const isSameSubject = previousSlider?.subject === slider.subject || this.handles.hasFocus;
      if (!isSameSubject) this.controls.style.minHeight = "";
      for (const control of this.controls.querySelectorAll("button, input"))
        control.hidden = !slider.name;
      this.slider.max = frames.length - 1;
      this.slider.setAttribute("aria-label", slider.name);
      this.selectFrame(isSameSubject ? this.frame : slider.start);
      slider.traces.forEach((trace, k) => Object.assign(data[trace], frames[this.frame].data[k]));
    }
    this.height = this.chooseHeight();
    Object.assign(layout, {
      width: this.width,
      height: fitToWidth(layout, this.width, this.height, theme.scale),
    });
    this.plot.style.minHeight = `${layout.height}px`;
    await drawFigure(this.plot, this.figure);
    this.plot.removeAllListeners("plotly_afterplot");
    if (!this.figure.handles) return;
    this.plot.on("plotly_afterplot", () => this.placeHandles());
    this.placeHandles();
  }

  placeHandles() {
    this.panelOf = measurePanels(this.plot);
    if (!this.isDragging) this.handles.place(this.figure.data, this.panelOf);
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
    removeEventListener("resize", this.refit);
    window.Plotly?.purge(this.plot);
  }
}
