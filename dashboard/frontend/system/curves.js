// The units' cost curves or incremental costs on shared axes, with the optimum on them.
// It is plain SVG, because Plotly takes several frames to redraw forty curves.
import { readTheme } from "../theme.js";
import { Axes } from "./axes.js";
import { Occupancy, nameTogether, placeLabels } from "./curve_labels.js";
import { addShape } from "../elements.js";
import { extent, padded } from "./scale.js";
import { store } from "./store.js";

const MANY_CURVES = 15;

// Returns one curve for each set of identical units. Incremental costs are drawn times the penalty
// factor, so that the marginal units meet the line at λ.
function listCurves({ units, opened, status }, kind) {
  const shapes = store.shapes;
  const curves = new Map();
  for (const unit of opened ? [opened] : units) {
    const factor = (kind === "incremental" && status.units?.[unit.id]?.factor) || 1;
    const key = `${unit.shape}/${factor.toFixed(4)}`;
    const { [kind]: segments, isAveraged } = shapes[unit.shape];
    if (!curves.has(key)) curves.set(key, { key, factor, segments, isAveraged, members: [] });
    curves.get(key).members.push(unit);
  }
  return [...curves.values()].map((curve) => ({
    ...curve,
    key: JSON.stringify([curve.key, curve.members.map(({ name, colour }) => name + colour)]),
  }));
}

// Returns a curve's least and greatest heights between the ends of the axis.
function heightsOf({ segments, factor }, [low, high]) {
  const within = ({ x, y }) => y.filter((_, k) => k === 0 || (low <= x[k] && x[k] <= high));
  return extent(segments.flatMap(within)).map((height) => height * factor);
}

// Returns the heights to show. A few very steep incremental costs may run off the top, because
// they would flatten all the others.
function heightSpan(curves, markers, span, kind) {
  const extents = curves.map((curve) => heightsOf(curve, span));
  const tops = extents.map(([, top]) => top).sort((a, b) => a - b);
  const [low, high] = extent(extents.flat());
  const usual = tops[Math.floor(0.8 * (tops.length - 1))] - low;
  const isCut = kind === "incremental" && curves.length > 4 && high - low > 3 * usual;
  return extent([low, isCut ? low + 1.5 * usual : high, ...markers]);
}

function titleFor(kind, status) {
  const { currency, hasLosses } = store.data;
  if (kind === "cost") return [`Cost (${currency}/h)`];
  if (hasLosses && status.units) return ["Incremental cost ×", `penalty factor (${currency}/MWh)`];
  return ["Incremental cost", `(${currency}/MWh)`];
}

export class Curves {
  constructor(root, onOpen) {
    Object.assign(this, { root, onOpen, svg: root.querySelector("svg"), drawn: new Map() });
  }

  measure() {
    const { clientWidth: width, clientHeight: height } = this.root;
    const { font, scale } = readTheme(this.root);
    this.size = { width, height, font, scale };
  }

  // During a drag, only the markers and the curves that have changed are drawn again.
  draw(scene, kind) {
    const { units, opened, status, span } = scene;
    if (!this.size?.width) return;
    const curves = listCurves(scene, kind);
    const yTitle = titleFor(kind, status);
    const view = JSON.stringify([kind, span, this.size, opened?.id]);
    const content = JSON.stringify([view, curves.map(({ key }) => key), Boolean(store.held)]);
    if (content === this.content && status === this.status) return;

    const marked = (opened ? [opened] : units).filter(({ id }) => status.units?.[id]);
    const figures = marked.map(({ id, colour }) => ({ ...status.units[id], colour }));
    const lambda = kind === "incremental" ? (status.lambda ?? null) : null;
    const markerHeights = figures.map((unit) => unit[kind]).concat(lambda ?? []);
    const needed = heightSpan(curves, markerHeights, span, kind);
    // The axis stands still during a drag, for as long as everything fits on it.
    const [low, high] = this.axes?.ySpan ?? [];
    const fits = view === this.view && low <= needed[0] && needed[1] <= high;
    if (!store.held || !fits || opened || String(yTitle) !== this.yTitle) {
      const ySpan = store.held && fits ? [low, high] : padded(needed, 0.06, opened ? 0.22 : 0.08);
      this.drawAxes({ xSpan: span, ySpan, xTitle: "Output (MW)", yTitle }, opened);
      if (kind === "incremental" && curves.some(({ isAveraged }) => isAveraged)) this.drawNote();
    }
    Object.assign(this, { view, content, status, yTitle: String(yTitle) });
    this.drawCurves(curves, units, () => this.keepClear(figures, kind, lambda));
    this.drawMarkers(figures, kind, lambda);
  }

  // Starts the figure again, with no curves.
  drawAxes(layout, opened) {
    const subject = opened?.name ?? "all units";
    this.svg.replaceChildren();
    this.svg.setAttribute(
      "aria-label",
      `${layout.yTitle.join(" ")} against output, for ${subject}`,
    );
    this.axes = new Axes(this.svg, this.size, layout);
    this.markers = addShape(this.svg, "g", { class: "markers" });
    this.drawn = new Map();
    if (opened) this.drawBands(opened);
  }

  pointOf(figures, kind) {
    return { x: this.axes.x(figures.output), y: this.axes.y(figures[kind]) };
  }

  // Returns the places of the markers and of λ, which labels must not cover.
  keepClear(figures, kind, lambda) {
    const { box, em } = this.axes;
    const occupancy = new Occupancy();
    for (const unit of figures) occupancy.addPoint(this.pointOf(unit, kind), 0.35 * em);
    if (lambda !== null) {
      const y = this.axes.y(lambda);
      occupancy.addLine({ x: box.left, y }, { x: box.right, y });
      occupancy.addPoint({ x: box.left + 0.8 * em, y: y - 0.8 * em }, 0.6 * em);
    }
    return occupancy;
  }

  // Shades and names one unit's zones, the outputs beyond its ramp limits, and its fuels.
  drawBands({ zones, beyondRamps, curves, formula }) {
    const { area, em, box } = this.axes;
    const write = (x, y, words, anchor = "middle") =>
      addShape(area, "text", { class: "band-name", x, y, "text-anchor": anchor }, words);
    const band = ([start, end], name, wordings, y) => {
      const x = this.axes.x(start);
      const width = this.axes.x(end) - x;
      addShape(area, "rect", { class: name, x, width, y: box.top, height: box.bottom - box.top });
      const words = wordings.find((wording) => this.axes.widthOf(wording) < width + em);
      if (words) write(x + width / 2, y, words);
    };
    for (const span of beyondRamps)
      band(span, "ramp-band", ["beyond ramp limits", "ramp"], box.top + 3.6 * em);
    for (const zone of zones)
      band(zone, "zone-band", ["prohibited zone", "zone"], box.top + 2.4 * em);
    for (const { fuel, pmin, pmax } of curves)
      if (fuel) band([pmin, pmax], "fuel-band", [`fuel ${fuel}`, fuel], box.top + 1.1 * em);
    if (this.axes.widthOf(formula) < box.right - box.left)
      write(box.left + 0.4 * em, box.top + 1.1 * em, formula, "start");
  }

  drawNote() {
    const { area, box, em } = this.axes;
    const place = { x: box.right, y: box.bottom - 0.4 * em, "text-anchor": "end" };
    const note = "The valve points are too close to draw, and are averaged out.";
    addShape(area, "text", { class: "band-name", ...place }, note);
  }

  drawCurves(curves, units, markerPlaces) {
    this.svg.classList.toggle("many", curves.length > MANY_CURVES);
    this.svg.classList.toggle("outdated", !store.data.isCurrent);
    const keys = new Set(curves.map(({ key }) => key));
    for (const [key, { group }] of this.drawn) {
      if (keys.has(key)) continue;
      group.remove();
      this.drawn.delete(key);
    }
    const labels = curves
      .filter(({ key }) => !this.drawn.has(key))
      .map((curve) => {
        const drawn = this.drawCurve(curve);
        const text = nameTogether(curve.members, units);
        drawn.group.onclick = () => this.onOpen(this.drawn.size > 1 ? curve.members[0].name : "");
        this.drawn.set(curve.key, drawn);
        return { ...drawn, text, width: this.axes.widthOf(text) };
      });
    if (!labels.length) return;
    const { box, em } = this.axes;
    const taken = [markerPlaces(), ...[...this.drawn.values()].map(({ occupancy }) => occupancy)];
    for (const label of placeLabels(labels, taken, box, 0.9 * em)) this.drawLabel(label);
  }

  // Draws one curve, and returns what it covers and the points that its label may go beside.
  drawCurve({ segments, factor, members }) {
    const occupancy = new Occupancy();
    const { axes } = this;
    const group = addShape(axes.area, "g", {
      class: "curve",
      style: `--unit: ${members[0].colour}`,
    });
    addShape(group, "title", {}, members.map(({ name }) => name).join(", "));
    group.onpointerenter = () => this.highlight(members[0].id);
    group.onpointerleave = () => this.highlight(null);
    const visible = segments.flatMap(({ x, y, kind, fuel }, k) => {
      const points = x.map((output, j) => ({ x: axes.x(output), y: axes.y(y[j] * factor) }));
      const d = `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
      addShape(group, "path", { class: kind, d });
      if (k && fuel !== segments[k - 1].fuel)
        addShape(group, "path", {
          class: "fuel-change",
          d: `M${points[0].x} ${points[0].y - 6}v12`,
        });
      return points.filter((point) => axes.contains(point));
    });
    visible.slice(1).forEach((point, k) => occupancy.addLine(visible[k], point));
    const [first, last] = [visible[0], visible.at(-1)];
    const anchors = [
      { ...last, side: 1 },
      { ...first, side: -1 },
      { ...last, side: -1 },
      { ...first, side: 1 },
    ];
    return { group, members, occupancy, anchors: visible.length ? anchors : [] };
  }

  drawLabel({ text, group, box, anchor, isMoved }) {
    const middle = (box.top + box.bottom) / 2;
    const near = anchor.side > 0 ? box.left - 2 : box.right + 2;
    if (isMoved)
      addShape(group, "path", { class: "leader", d: `M${anchor.x} ${anchor.y}L${near} ${middle}` });
    addShape(group, "text", { x: box.left, y: middle + 0.35 * this.axes.em }, text);
  }

  drawMarkers(figures, kind, lambda) {
    const { box, em } = this.axes;
    this.markers.replaceChildren();
    if (lambda !== null) {
      const y = this.axes.y(lambda);
      addShape(this.markers, "path", { class: "lambda", d: `M${box.left} ${y}H${box.right}` });
      addShape(this.markers, "text", { class: "lambda-name", x: box.left + 5, y: y - 5 }, "λ");
    }
    const r = em * (figures.length > MANY_CURVES ? 0.3 : 0.42);
    const mark = (name, point, style) => {
      if (this.axes.contains(point))
        addShape(this.markers, "circle", { class: name, cx: point.x, cy: point.y, r, style });
    };
    for (const { ghost } of figures) if (ghost) mark("ghost", this.pointOf(ghost, kind), "");
    for (const unit of figures) mark("dot", this.pointOf(unit, kind), `--unit: ${unit.colour}`);
  }

  // Fades every curve but that of one unit, or none if `id` is null.
  highlight(id) {
    const has = (members) => members.some((unit) => unit.id === id);
    const drawn = [...this.drawn.values()];
    const isDrawn = drawn.some(({ members }) => has(members));
    for (const { group, members } of drawn)
      group.classList.toggle("faded", isDrawn && !has(members));
  }
}
