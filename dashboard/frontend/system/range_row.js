// One unit's range of output as a bar. Its limits and the edges of its zones are handles, a zone
// can be moved whole, and dragging along the bar draws a new one.
import { describeHandle, followPointer, makeHandle, snap } from "../handle.js";
import { addElement, setText } from "../elements.js";
import { shorten } from "./curve_labels.js";
import { formatNumber, roundStep } from "./scale.js";
import { store } from "./store.js";

const STEPS_ON_AXIS = 600;
const STEPS_IN_RANGE = 50;
const DRAG_PIXELS = 4; // A shorter movement is a click.
const AS_ONE_EDIT = { onRelease: () => store.release(), onCancel: () => store.cancel() };

// Makes the list of elements this long, by adding to it or removing from its end.
function resize(elements, length, create) {
  while (elements.length > length) elements.pop().remove();
  while (elements.length < length) elements.push(create(elements.length));
}

export class RangeRow {
  constructor(onOpen, onHover) {
    this.element = Object.assign(document.createElement("div"), { className: "row" });
    this.element.onpointerenter = onHover;
    this.name = addElement(this.element, "button", "name");
    this.name.tabIndex = -1; // The list above the chart does the same by keyboard.
    this.name.onclick = () => onOpen(store.data.view.unit === this.unit.name ? "" : this.unit.name);
    this.track = addElement(this.element, "div", "track");
    this.texts = ["output", "moved", "binding", "factor"].map((name) =>
      addElement(this.element, "span", name),
    );
    [this.bar, this.ghost, this.dot] = ["bar", "ghost", "dot"].map((name) =>
      addElement(this.track, "i", name),
    );
    Object.assign(this, { ramps: [], fuelChanges: [], zones: [], handles: [] });
    this.bar.onpointerdown = (down) => this.drawZone(down);
  }

  draw(state) {
    const signature = JSON.stringify([state, store.data.isCurrent]);
    if (signature === this.signature) return;
    const { unit, figures, span, isShown } = state;
    Object.assign(this, { signature, unit, span });
    this.element.style.setProperty("--unit", unit.colour);
    this.element.classList.toggle("outdated", !store.data.isCurrent);
    this.track.style.visibility = isShown ? "" : "hidden";
    this.name.title = `Show ${unit.name} alone, or all units again`;
    setText(this.name, shorten(unit.name));
    setText(this.texts[0], figures?.outputText);
    setText(this.texts[1], figures?.changeText);
    setText(this.texts[2], figures?.binding);
    setText(this.texts[3], figures?.factorText);
    this.texts[2].classList.toggle("free", figures?.binding === "marginal");
    this.place(this.dot, figures?.output);
    this.place(this.ghost, figures?.ghost?.output);
    this.place(this.bar, unit.pmin, unit.pmax);
    this.drawBands(unit);
    this.drawHandles(store.data.isCurrent && isShown ? this.edges() : []);
  }

  percent(output) {
    const [low, high] = this.span;
    return Math.min(Math.max((100 * (output - low)) / (high - low), 0), 100);
  }

  outputAt({ clientX }) {
    const { left, width } = this.track.getBoundingClientRect();
    return this.span[0] + ((clientX - left) / width) * (this.span[1] - this.span[0]);
  }

  place(element, start, end) {
    element.hidden = start === undefined;
    element.style.left = `${this.percent(start)}%`;
    if (end !== undefined) element.style.width = `${this.percent(end) - this.percent(start)}%`;
  }

  drawBands({ beyondRamps, curves, zones, pmin }) {
    const add = (name) => addElement(this.track, "i", name);
    const fuelChanges = curves.map((curve) => curve.pmin).sort((a, b) => a - b);
    resize(this.ramps, beyondRamps.length, () => add("ramp"));
    resize(this.fuelChanges, fuelChanges.length - 1, () => add("fuel-change"));
    resize(this.zones, zones.length, (row) =>
      Object.assign(add("zone"), { onpointerdown: (down) => this.moveZone(down, row) }),
    );
    this.ramps.forEach((band, k) => this.place(band, ...beyondRamps[k]));
    this.fuelChanges.forEach((mark, k) => this.place(mark, Math.max(fuelChanges[k + 1], pmin)));
    this.zones.forEach((band, k) => this.place(band, ...zones[k]));
  }

  // The step is that of the unit as the server has it, so that it does not change during a drag.
  get step() {
    const { pmin, pmax } = store.data.units.find(({ id }) => id === this.unit.id) ?? this.unit;
    const onAxis = (this.span[1] - this.span[0]) / STEPS_ON_AXIS;
    return roundStep(Math.min(onAxis, (pmax - pmin) / STEPS_IN_RANGE || onAxis));
  }

  // Describes each handle: its label, its value, how far it may go and the change that it makes.
  edges() {
    const { id, name, pmin, pmax, zones, curves } = this.unit;
    const step = this.step;
    const round = (value) => snap(value, { min: -Infinity, max: Infinity, step });
    const [axisStart, axisEnd] = this.span.map(round);
    const edge = (label, value, [min, max], table, column, row) => ({
      label: `${name} ${label}`,
      kind: table === "zones" ? "zone-edge" : "limit",
      value,
      min: Math.min(min, value),
      max: Math.max(max, value),
      step,
      changeFor: (to) => ({ table, unit: id, row, cells: { [column]: to } }),
    });
    // A limit cannot pass a change of fuel, or the other limit.
    const hasFuels = curves.length > 1;
    const firstEnd = hasFuels ? Math.min(...curves.map((curve) => curve.pmax)) : pmax;
    const lastStart = hasFuels ? Math.max(...curves.map((curve) => curve.pmin)) : pmin;
    const lowest = pmin < 0 ? axisStart : Math.max(axisStart, 0);
    return [
      edge("minimum", pmin, [lowest, firstEnd], "units", "pmin"),
      edge("maximum", pmax, [lastStart, axisEnd], "units", "pmax"),
      ...zones.flatMap(([start, end], row) => [
        edge(`zone ${row + 1} start`, start, [pmin, round(end - step)], "zones", "start", row),
        edge(`zone ${row + 1} end`, end, [round(start + step), pmax], "zones", "end", row),
      ]),
    ];
  }

  // Each handle takes the pointer up to halfway to its neighbours, so close ones can all be reached.
  drawHandles(edges) {
    resize(this.handles, edges.length, (k) => this.addHandle(k));
    const isFirst = ({ label }) => Number(/(minimum|start)$/.test(label));
    const inOrder = [...edges].sort((a, b) => a.value - b.value || isFirst(b) - isFirst(a));
    edges.forEach((edge, k) => {
      const handle = this.handles[k];
      const position = inOrder.indexOf(edge);
      const at = this.percent(edge.value);
      const halfwayTo = (other, otherwise) =>
        other ? (at + this.percent(other.value)) / 2 : otherwise;
      handle.style.setProperty("--at", `${at}%`);
      handle.style.setProperty("--from", `${halfwayTo(inOrder[position - 1], -50)}%`);
      handle.style.setProperty("--to", `${halfwayTo(inOrder[position + 1], 150)}%`);
      handle.dataset.kind = edge.kind;
      handle.classList.toggle("beyond", edge.value > this.span[1]);
      const text = `${formatNumber(edge.value)} MW`;
      describeHandle(handle.firstChild, { ...edge, text });
      setText(handle.lastChild, `${edge.label}: ${text}`);
    });
  }

  addHandle(k) {
    const handle = addElement(this.track, "div", "edge");
    makeHandle(addElement(handle, "div"), {
      read: () => {
        this.unit = store.units.find(({ id }) => id === this.unit.id); // It may be a frame ahead.
        return this.edges()[k];
      },
      valueAt: (event) => this.outputAt(event),
      onMove: (value) => store.hold(this.edges()[k].changeFor(value)),
      ...AS_ONE_EDIT,
    });
    addElement(handle, "i");
    addElement(handle, "span").setAttribute("aria-hidden", "true");
    return handle;
  }

  // Follows a drag that sets both edges of a zone, to what `edgesFor` gives for the distance moved.
  dragZone(down, row, edgesFor) {
    if (down.button || !store.data.isCurrent || !store.data.allowsZones) return;
    down.preventDefault();
    const from = this.outputAt(down);
    const onMove = (event) => {
      const [start, end] = edgesFor(from, this.outputAt(event));
      if (Math.abs(event.clientX - down.clientX) < DRAG_PIXELS || start >= end) store.cancel();
      else store.hold({ table: "zones", unit: this.unit.id, row, cells: { start, end } });
    };
    followPointer(this.track, down, { onMove, ...AS_ONE_EDIT });
  }

  drawZone(down) {
    const limits = { min: this.unit.pmin, max: this.unit.pmax, step: this.step };
    this.dragZone(down, this.unit.zones.length, (...ends) =>
      ends.map((end) => snap(end, limits)).sort((a, b) => a - b),
    );
  }

  moveZone(down, row) {
    const { pmin, pmax, zones } = this.unit;
    const [start, end] = zones[row];
    const limits = {
      min: Math.min(pmin - start, 0),
      max: Math.max(pmax - end, 0),
      step: this.step,
    };
    this.dragZone(down, row, (from, to) =>
      [start, end].map((edge) => Number((edge + snap(to - from, limits)).toPrecision(12))),
    );
  }
}
