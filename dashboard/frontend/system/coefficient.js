// A slider for one cost or loss coefficient: the one selected in the table, or chosen in its lists.
import { setOptions, setText } from "../elements.js";
import { connectRange, showRange } from "./range_input.js";
import { formatNumber, roundStep } from "./scale.js";
import { store } from "./store.js";

const STEPS = 400;

const keyOf = ({ table, row, column }) => `${table}/${row ?? ""}/${column}`;

// Lists a unit's coefficients: those of its cost curve or of each fuel, and then its row of B.
function listCoefficients(unit, units, { columns, losses }) {
  const costs = unit.curves.flatMap((curve, row) =>
    columns.map(({ name, label, measure, span }) => ({
      ...(curve.fuel ? { table: "fuels", row } : { table: "units" }),
      column: name,
      label: curve.fuel ? `fuel ${curve.fuel}: ${name}` : label,
      value: curve[name],
      measure,
      span,
    })),
  );
  if (!losses) return costs;
  const i = units.indexOf(unit);
  const loss = (column, label, value, more) => ({
    table: "losses",
    column,
    label,
    value: store.latest(({ change }) => lossIn(change, unit.id, column)) ?? value ?? 0,
    ...more,
  });
  const { B, B0, measure, span, linearSpan } = losses;
  return [
    ...costs,
    ...units.map(({ id, name }, j) =>
      loss(id, `B[${unit.name}, ${name}]`, B[i]?.[j], { measure, span, isSigned: i !== j }),
    ),
    loss("B0", `B0[${unit.name}]`, B0[i], { measure: "", span: linearSpan, isSigned: true }),
  ];
}

function lossIn(change, unitId, column) {
  return change?.table === "losses" && change.unit === unitId ? change.cells[column] : undefined;
}

// A cost coefficient goes from zero to twice its value. A loss coefficient can go far enough to
// matter, however small it is now.
function limitsFor({ table, value, span, isSigned }) {
  const twice = 2 * Math.abs(value);
  const reach = table === "losses" ? Math.max(twice, span) : twice || span;
  const step = roundStep(reach / STEPS);
  const end = Number((Math.ceil(reach / step) * step).toPrecision(12));
  return { min: isSigned || value < 0 ? -end : 0, max: end, step };
}

export default class Coefficient {
  constructor(root) {
    this.root = root;
    [this.unitList, this.coefficientList] = root.querySelectorAll("select");
    this.range = root.querySelector("input");
    this.output = root.querySelector(".value");
    this.unitList.onchange = () => this.select(this.unitList.value, this.followUnit());
    this.coefficientList.onchange = () => this.select(this.unitId, this.coefficientList.value);
    connectRange(this.range, (value) => {
      const { table, row, column } = this.coefficient;
      return { table, unit: this.unitId, row, cells: { [column]: value } };
    });
    this.onFocus = ({ target }) => this.followCell(target);
    addEventListener("focusin", this.onFocus);
    store.views.add(this);
  }

  update() {
    store.redraw();
  }

  select(unitId, key) {
    Object.assign(this, { unitId, key });
    store.redraw();
  }

  // On the diagonal of B, another unit means that unit's diagonal entry.
  followUnit() {
    const isDiagonal = this.key === keyOf({ table: "losses", column: this.unitId });
    return isDiagonal ? keyOf({ table: "losses", column: this.unitList.value }) : this.key;
  }

  // A table is drawn on a canvas, but gives the focus to the selected cell of its accessible copy.
  followCell(cell) {
    if (!this.table || !cell.matches?.(`.st-key-${this.table.key} [role=gridcell]`)) return;
    const { name: table, rows, columns } = this.table;
    const owner = rows[cell.parentElement.getAttribute("aria-rowindex") - 2];
    const column = columns[cell.cellIndex];
    if (!owner) return;
    this.select(owner.unit, keyOf({ table, row: owner.row, column }));
  }

  draw() {
    const { coefficients, table } = store.data;
    if (table && table.name !== this.table?.name) this.key = undefined;
    this.table = table;
    this.root.style.visibility = coefficients ? "" : "hidden";
    if (!coefficients) return;
    const units = store.units;
    const opened = units.find(({ name }) => name === store.data.view.unit);
    if (opened && opened.id !== this.openedId) this.unitId = opened.id;
    this.openedId = opened?.id;
    const unit = units.find(({ id }) => id === this.unitId) ?? units[0];
    const offered = listCoefficients(unit, units, coefficients);
    const usual = this.table?.name === "losses" ? unit.id : "b";
    this.coefficient =
      offered.find((coefficient) => keyOf(coefficient) === this.key) ??
      offered.find(({ column }) => column === usual) ??
      offered[0];
    Object.assign(this, { unitId: unit.id, key: keyOf(this.coefficient) });
    setOptions(
      this.unitList,
      units.map(({ id, name }) => [id, name]),
      unit.id,
    );
    setOptions(
      this.coefficientList,
      offered.map((c) => [keyOf(c), `${c.table === "losses" ? "Loss" : "Fuel cost"}: ${c.label}`]),
      this.key,
    );
    this.drawRange(unit, this.coefficient);
    store.showPenaltyFactors(this.coefficient.table === "losses");
  }

  // The limits stay while only this slider sets the value, so that its thumb does not jump.
  drawRange(unit, coefficient) {
    const { table, label, value, measure } = coefficient;
    const subject = `${unit.id}/${this.key}`;
    if (store.held && subject === this.subject) this.slid = value;
    else if (subject !== this.subject || value !== this.slid || value >= this.limits.max)
      Object.assign(this, { subject, slid: value, limits: limitsFor(coefficient) });
    const text = `${formatNumber(value)} ${measure}`.trim();
    this.range.setAttribute("aria-label", table === "losses" ? label : `${unit.name} ${label}`);
    showRange(this.range, this.limits, value, text);
    setText(this.output, text);
  }

  close() {
    removeEventListener("focusin", this.onFocus);
    store.views.delete(this);
  }
}
