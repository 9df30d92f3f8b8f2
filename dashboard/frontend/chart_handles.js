// The handles that a figure declares, as sliders over its plot. See dashboard/charts/handles.py.
import { describeHandle, followPointer, makeHandle, snap } from "./handle.js";

const MIN_GRIP_SPACING = 8;
const MIN_SWEEP_DISTANCE = 3;
const NEIGHBOURS = { ArrowLeft: -1, ArrowRight: 1 };

export const formatValue = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 8 }).format;

// Returns the height of a drawn curve at `x`.
function heightOn(curve, x) {
  const next = curve.x.findIndex((other) => other >= x);
  if (next <= 0) return curve.y.at(next);
  const share = (x - curve.x[next - 1]) / (curve.x[next] - curve.x[next - 1]);
  return curve.y[next - 1] + share * (curve.y[next] - curve.y[next - 1]);
}

// Moves a handle's points to `value`. `traces` is by index, and its arrays are changed in place.
export function movePoints(traces, { points, curve }, value) {
  for (const [index, point] of points) {
    const trace = traces[index];
    if (curve) trace.x[point] = value;
    trace.y[point] = curve ? heightOn(curve, value) : value;
  }
}

export class ChartHandles {
  // `chart` has the `valueFor(handle)`, and is told `onSelectStep(k)`, `onMove(values)` with the
  // values by handle's key, and then `onRelease()` or `onCancel()`.
  constructor(layer, chart) {
    Object.assign(this, { layer, chart, items: [], elements: [] });
    layer.addEventListener("pointerdown", (down) => this.sweep(down), { capture: true });
    layer.addEventListener("keydown", (event) => this.focusNeighbour(event), { capture: true });
    layer.parentElement.addEventListener("click", (event) => this.focusClickedStep(event));
    layer.addEventListener("mousemove", (event) => this.hoverBeneath(event));
    for (const type of ["mouseout", "pointerdown"])
      layer.addEventListener(
        type,
        () => this.hovered?.dispatchEvent(new MouseEvent("mouseout")),
        true,
      );
  }

  // Takes a figure's handles. Their elements, and so the focus, last as long as the subject.
  setFigure({ handles = { items: [] } }) {
    const isNew = handles.subject !== this.subject;
    Object.assign(this, { subject: handles.subject, shape: handles.shape, items: handles.items });
    if (!isNew) return;
    this.elements = this.items.map((_, k) => this.createElement(k));
    this.layer.replaceChildren(...this.elements);
  }

  createElement(k) {
    const element = Object.assign(document.createElement("div"), { className: this.shape });
    const whileShown = (listener) => (value) => element.isConnected && listener(value);
    makeHandle(element, {
      read: () => this.read(this.items[k] ?? {}),
      valueAt: (event) => (element.isConnected ? this.valueAt(this.items[k], event) : 0),
      onMove: whileShown((value) => this.chart.onMove({ [this.items[k].key]: value })),
      onRelease: whileShown(() => this.chart.onRelease()),
      onCancel: whileShown(() => this.chart.onCancel()),
    });
    element.ariaOrientation = this.shape === "dot" ? "horizontal" : "vertical";
    if (this.shape === "step") {
      // The steps of a curve share one tab stop.
      element.tabIndex = k ? -1 : 0;
      element.onfocus = () => {
        for (const other of this.elements) other.tabIndex = other === element ? 0 : -1;
        this.chart.onSelectStep(k);
      };
    }
    return element;
  }

  // A handle with `stops` has the number of a frame as its value.
  read(handle) {
    const limits = handle.stops ? { min: 0, max: handle.stops.length - 1, step: 1 } : handle;
    return { ...limits, value: this.chart.valueFor(handle) };
  }

  valueAt({ points, stops }, { clientX, clientY }) {
    const { left, top } = this.layer.getBoundingClientRect();
    const panel = this.panelOf(this.traces[points[0][0]]);
    if (this.shape === "dot") return panel.x.toValue(clientX - left);
    const value = panel.y.toValue(clientY - top);
    return stops ? ((value - stops[0]) / (stops.at(-1) - stops[0])) * (stops.length - 1) : value;
  }

  // Puts each handle over its points in `traces`, or hides it if a zoom has left them out of view.
  place(traces, panelOf) {
    Object.assign(this, { traces, panelOf, rightEdges: [] });
    this.items.forEach((handle, k) => {
      const element = this.elements[k];
      const points = handle.points.map(([index, point]) => {
        const trace = traces[index];
        return { panel: panelOf(trace), x: trace.x[point], y: trace.y[point] };
      });
      const [left, right] = [points[0], points.at(-1)].map(({ panel, x }) =>
        panel.x.toPixel(panel.x.clamp(x)),
      );
      const { panel, x, y } = points[0];
      const isInView = panel.y.contains(y) && (right > left || panel.x.contains(x));
      this.rightEdges.push(right);
      element.hidden = !isInView && element !== document.activeElement;
      element.style.left = `${left}px`;
      element.style.top = `${panel.y.toPixel(panel.y.clamp(y))}px`;
      element.style.width = `${right - left}px`;
      element.style.setProperty("--colour", handle.colour);
      const position = this.chart.valueFor(handle);
      const value = handle.stops ? handle.stops[position] : position;
      describeHandle(element, { ...handle, value, text: `${formatValue(value)} ${handle.unit}` });
    });
    const widest = Math.max(...this.elements.map(({ style }) => parseFloat(style.width)));
    this.layer.classList.toggle("is-crowded", widest < MIN_GRIP_SPACING);
  }

  // A drag that starts on a step sets every step that it crosses, along the pointer's path.
  sweep(down) {
    if (this.shape !== "step" || down.button) return;
    down.stopPropagation();
    down.preventDefault();
    if (!down.isPrimary) return;
    const { items, elements, chart } = this;
    const element = down.target;
    element.focus({ preventScroll: true });
    const first = elements.indexOf(element);
    const offset = chart.valueFor(items[first]) - this.valueAt(items[first], down);
    let previous = null;
    const onMove = (event) => {
      const distance = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY);
      if (!element.isConnected || (!previous && distance < MIN_SWEEP_DISTANCE)) return;
      const to = { k: this.stepAt(event), value: this.valueAt(items[first], event) + offset };
      const from = previous ?? { k: first, value: chart.valueFor(items[first]) };
      const values = { [items[to.k].key]: snap(to.value, items[to.k]) };
      for (let k = Math.min(from.k, to.k) + 1; k < Math.max(from.k, to.k); k++) {
        const share = (k - from.k) / (to.k - from.k);
        values[items[k].key] = snap(from.value + share * (to.value - from.value), items[k]);
      }
      previous = to;
      elements[to.k].focus({ preventScroll: true });
      chart.onMove(values);
    };
    followPointer(element, down, {
      onMove,
      onRelease: () => element.isConnected && chart.onRelease(),
      onCancel: () => element.isConnected && chart.onCancel(),
    });
  }

  // Returns the index of the step that is above or below a pointer, or else of the nearest one.
  stepAt({ clientX }) {
    const x = clientX - this.layer.getBoundingClientRect().left;
    const k = this.rightEdges.findIndex((edge) => edge > x);
    return k < 0 ? this.rightEdges.indexOf(this.rightEdges.at(-1)) : k;
  }

  focusClickedStep(event) {
    if (this.shape === "step" && event.target.matches(".nsewdrag"))
      this.elements[this.stepAt(event)].focus({ preventScroll: true });
  }

  get hasFocus() {
    return this.layer.contains(document.activeElement);
  }

  focusNeighbour(event) {
    const step = NEIGHBOURS[event.key];
    if (this.shape !== "step" || !step || event.altKey || event.ctrlKey || event.metaKey) return;
    event.stopPropagation();
    event.preventDefault();
    this.elements[this.elements.indexOf(event.target) + step]?.focus();
  }

  // Lets Plotly show its hover labels for the points that a line covers.
  hoverBeneath({ clientX, clientY, buttons }) {
    if (this.shape !== "line" || buttons) return;
    const beneath = document.elementsFromPoint(clientX, clientY);
    this.hovered = beneath.find((element) => element.matches(".nsewdrag"));
    this.hovered?.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY }));
  }
}
