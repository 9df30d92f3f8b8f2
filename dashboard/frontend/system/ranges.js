// A row for each unit on one axis of output, with a heading and a legend. See range_row.js.
import { addElement, setText } from "../elements.js";
import { RangeRow } from "./range_row.js";
import { formatNumber, ticks } from "./scale.js";
import { store } from "./store.js";

const PIXELS_PER_TICK = 55;
const FEW_UNITS = 7;

export class Ranges {
  constructor(root, onOpen, onHighlight) {
    Object.assign(this, { root, onOpen, onHighlight, rows: new Map(), axisWidth: 0 });
    this.list = root.querySelector(".rows");
    this.axis = root.querySelector(".heading .track");
    this.list.onpointerleave = () => onHighlight(null);
  }

  measure() {
    this.axisWidth = this.axis.clientWidth;
    this.isScrolling = this.list.scrollHeight > this.list.clientHeight + 2;
  }

  draw(scene) {
    const { units, status, opened } = scene;
    const showsFactors =
      (store.data.table?.name === "losses" || store.showsPenaltyFactors) && store.data.hasLosses;
    this.matchRows(units);
    this.root.style.setProperty("--name", Math.max(...units.map(({ name }) => name.length)));
    this.root.classList.toggle("with-factors", Boolean(showsFactors));
    this.drawHeading(scene);
    for (const unit of units) {
      const isShown = !opened || opened === unit;
      const figures = status.units?.[unit.id];
      this.rows.get(unit.id).draw({ unit, figures, span: scene.span, isShown });
    }
    if (opened && opened.id !== this.openedId) this.reveal(this.rows.get(opened.id).element);
    this.openedId = opened?.id;
    this.drawLegend(scene);
  }

  // A row keeps its elements for as long as its unit exists, so a handle keeps the focus.
  matchRows(units) {
    const ids = units.map(({ id }) => id);
    if (ids.join() === [...this.rows.keys()].join()) return;
    const newRow = (id) => new RangeRow(this.onOpen, () => this.onHighlight(id));
    this.rows = new Map(ids.map((id) => [id, this.rows.get(id) ?? newRow(id)]));
    this.list.replaceChildren(...[...this.rows.values()].map(({ element }) => element));
    this.root.style.setProperty("--rows", units.length);
    this.root.classList.toggle("few", units.length <= FEW_UNITS);
    this.measure();
  }

  reveal({ offsetTop, offsetHeight }) {
    const { scrollTop, clientHeight } = this.list;
    if (offsetTop < scrollTop || offsetTop + offsetHeight > scrollTop + clientHeight)
      this.list.scrollTop = offsetTop - clientHeight / 2;
  }

  drawHeading({ span, status }) {
    setText(this.root.querySelector(".heading .moved"), status.ghostLabel ? "Change" : "");
    const signature = `${span}/${this.axisWidth}`;
    if (signature === this.axisSignature) return;
    this.axisSignature = signature;
    this.axis.replaceChildren();
    for (const tick of ticks(span, this.axisWidth / PIXELS_PER_TICK)) {
      const label = addElement(this.axis, "span", "tick", formatNumber(tick));
      label.style.left = `${(100 * (tick - span[0])) / (span[1] - span[0])}%`;
    }
  }

  drawLegend({ units, status, span, opened }) {
    const { isCurrent, allowsZones, unitCount } = store.data;
    const [dot, ghost, zone, ramp, hint] = this.root.querySelector(".legend").children;
    dot.hidden = !status.units;
    ghost.hidden = !Object.values(status.units ?? {}).some((unit) => unit.ghost);
    zone.hidden = !units.some(({ zones }) => zones.length);
    ramp.hidden = !units.some(({ beyondRamps }) => beyondRamps.length);
    setText(dot.lastElementChild, status.isProven ? "optimal output" : "best so far");
    setText(ghost.lastElementChild, status.ghostLabel);
    const hints = [];
    if (!isCurrent) hints.push("This is the last valid version of the case.");
    else if (allowsZones) hints.push("Drag a limit or a zone. Drag along a bar to draw a zone.");
    else hints.push("Drag a limit.");
    if ((opened ? [opened] : units).some(({ pmax }) => pmax > span[1]))
      hints.push("▶ runs beyond the axis.");
    if (this.isScrolling) hints.push(`Scroll for all ${units.length} units.`);
    if (unitCount > units.length)
      hints.push(`The other ${unitCount - units.length} are not drawn.`);
    setText(hint, hints.join(" "));
  }
}
