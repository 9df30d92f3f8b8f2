// What the visitor has chosen to see. A choice that is not on offer gives way, but is not forgotten.
import { ALL, FURTHEST, PAGE } from "./lanes.js";

const MOST_AT_ONCE = 80;
const PACES = [
  [40, "¼×"],
  [20, "½×"],
  [10, "1×"],
  [5, "2×"],
  [2, "5×"],
  [0, "At once"],
];
const AXES = [
  ["iteration", "by iteration"],
  ["evaluations", "by evaluation"],
];
const VIEWS = [
  ["net", "Net cost"],
  ["cost", "Cost"],
  ["incremental", "Incremental"],
  ["map", "Map"],
  ["dispatch", "Dispatch"],
];

function unitOptions(units) {
  const pages = units
    .filter((_, i) => i % PAGE === 0)
    .map(({ name }, k) => {
      const last = units.slice(k * PAGE, (k + 1) * PAGE).at(-1).name;
      return [k * PAGE, last === name ? name : `${name} to ${last}`];
    });
  const all = units.length <= MOST_AT_ONCE ? [[ALL, "All units"]] : [];
  return units.length <= PAGE ? all : [...all, [FURTHEST, `${PAGE} furthest off`], ...pages];
}

export class Choices {
  // `changed` is given all that has been chosen.
  constructor(holder, stored, changed) {
    Object.assign(this, { holder, chosen: { ...stored }, offered: {} });
    for (const control of holder.querySelectorAll("[data-choice]")) {
      const name = control.dataset.choice;
      control.onchange = ({ target }) => {
        this.chosen[name] = JSON.parse(target.value);
        changed(this.chosen);
      };
    }
  }

  // Offers what suits this run and stage, and returns the choices that then hold.
  settle({ tape }, stage, lanes) {
    const { chosen } = this;
    const inside = Object.keys(tape.last.inside);
    const searched = tape.last.evaluations > 0;
    const ranked = searched && stage.standard && tape.frames.some((frame) => frame.feasible);
    const charts = [
      ["gap", "Gap (log scale)"],
      ["cost", "Cost"],
    ].slice(ranked ? 0 : 1);
    charts.push(...inside.map((title) => [title, title.replace(/ \(.*/, "")]));
    const views = VIEWS.filter(([name]) => (name === "map" ? stage.maps.length : stage.lanes));
    const view = this.offer("view", views, chosen.view);
    const page = chosen.units >= 0 ? chosen.units - (chosen.units % PAGE) : chosen.units;
    return {
      view,
      pace: this.offer("pace", PACES, chosen.pace, 10),
      chart: this.offer("chart", charts, chosen.chart === "inside" ? inside[0] : chosen.chart),
      against: this.offer("against", AXES.slice(0, searched ? 2 : 1), chosen.against),
      units:
        this.offer(
          "units",
          lanes && view !== "map" && view !== "dispatch" ? unitOptions(lanes.units) : [],
          page,
        ) ?? ALL,
      pair: this.offer(
        "pair",
        view === "map" ? stage.maps.map(({ label }, k) => [k, label]) : [],
        chosen.pair,
      ),
    };
  }

  offer(name, options, ...wishes) {
    const control = this.holder.querySelector(`[data-choice=${name}]`);
    const values = options.map(([value]) => value);
    const value = wishes.find((wish) => values.includes(wish)) ?? values[0];
    if (this.offered[name] !== JSON.stringify(options)) {
      this.offered[name] = JSON.stringify(options);
      const made = control.matches("select") ? (text, own) => new Option(text, own) : radio;
      control.replaceChildren(...options.map(([own, text]) => made(text, JSON.stringify(own))));
    }
    control.hidden = options.length < 2;
    for (const own of control.querySelectorAll("option, input")) {
      own[own.matches("input") ? "checked" : "selected"] = own.value === JSON.stringify(value);
    }
    return value;
  }
}

function radio(text, value) {
  const label = document.createElement("label");
  label.append(
    Object.assign(document.createElement("input"), { type: "radio", name: "edlab-view", value }),
    text,
  );
  return label;
}
