// The player's lists and tabs. Their names and values are saved in links and in the browser:
//   view     what the population is drawn on
//   pace     the seconds that a whole run takes to play
//   chart    the quantity on the convergence chart
//   against  that chart's horizontal axis
//   units    which units' curves are shown
//   pair     which contour plot is shown
// If a chosen value is not available for a run, a default is used, but the choice is remembered.
import { ALL_UNITS, FURTHEST_UNITS, PAGE_SIZE } from "./lanes.js";
import { DEFAULT_PACE } from "./timeline.js";

const MAX_UNITS_SHOWN = 80;

// An option is a value and its label.
const PACES = [
  [40, "¼×"],
  [20, "½×"],
  [10, "1×"],
  [5, "2×"],
  [2, "5×"],
  [0, "Instant"],
];
const VIEWS = [
  ["net", "Cost − λP"],
  ["cost", "Cost"],
  ["incremental", "Incremental cost"],
  ["map", "Contour plot"],
  ["dispatch", "Dispatch"],
];

// Before a run, a few more than a page of units are still shown all at once.
function unitOptions(units, isStart) {
  const options = [];
  if (units.length <= MAX_UNITS_SHOWN) options.push([ALL_UNITS, "All units"]);
  if (units.length <= (isStart ? 2 * PAGE_SIZE : PAGE_SIZE)) return options;
  options.push([FURTHEST_UNITS, `Furthest ${PAGE_SIZE}`]);
  for (let start = 0; start < units.length; start += PAGE_SIZE) {
    const first = units[start].name;
    const last = units.slice(start, start + PAGE_SIZE).at(-1).name;
    options.push([start, last === first ? first : `${first} to ${last}`]);
  }
  return options;
}

function createRadio(text, value) {
  const input = document.createElement("input");
  Object.assign(input, { type: "radio", name: "edlab-view", value });
  const label = document.createElement("label");
  label.append(input, text);
  return label;
}

export class Choices {
  // `onChange` is called whenever the user changes a choice.
  constructor(root, saved, onChange) {
    Object.assign(this, { root, chosen: { ...saved }, offered: {} });
    for (const control of root.querySelectorAll("[data-choice]")) {
      const name = control.dataset.choice;
      control.onchange = ({ target }) => {
        this.chosen[name] = JSON.parse(target.value);
        onChange();
      };
    }
  }

  // Offers the options that suit a run, and returns the value that then applies for each choice.
  resolve({ recording, isStart, lambdaChart }, context, lanes) {
    const { chosen } = this;
    const isSearch = recording.last.evaluations > 0;
    const hasGap = isSearch && context.standard && recording.frames.some((frame) => frame.feasible);

    // `inside` holds the algorithm's internal quantities, by title. A label omits the title's unit.
    const internals = Object.keys(recording.last.inside);
    const charts = [
      ["cost", "Cost"],
      ...internals.map((title) => [title, title.replace(/ \(.*/, "")]),
    ];
    if (hasGap) charts.unshift(["gap", "Gap (log scale)"]);
    const chart = chosen.chart === "inside" ? internals[0] : chosen.chart;

    const axes = [["iteration", "by iteration"]];
    if (isSearch) axes.push(["evaluations", "by evaluation"]);

    const views = VIEWS.filter(([name]) => {
      if (name === "dispatch" && isStart) return false;
      return name === "map" ? context.maps.length : context.lanes;
    });
    const view = this.offer("view", views, chosen.view);
    const showsLanes = lanes && view !== "map" && view !== "dispatch";
    const page = chosen.units >= 0 ? chosen.units - (chosen.units % PAGE_SIZE) : chosen.units;
    const pairs = view === "map" ? context.maps.map(({ label }, k) => [k, label]) : [];
    return {
      view,
      pace: this.offer("pace", PACES, chosen.pace, DEFAULT_PACE),
      chart: this.offer("chart", lambdaChart ? [] : charts, chart),
      against: this.offer("against", axes, chosen.against, context.against),
      units:
        this.offer("units", showsLanes ? unitOptions(lanes.units, isStart) : [], page) ?? ALL_UNITS,
      pair: this.offer("pair", pairs, chosen.pair),
    };
  }

  // Fills a control with options. Selects and returns the first preferred value that is among them,
  // or else the first option. A control with nothing to choose between is hidden.
  offer(name, options, ...preferred) {
    const control = this.root.querySelector(`[data-choice=${name}]`);
    const values = options.map(([value]) => value);
    const selected = preferred.find((value) => values.includes(value)) ?? values[0];
    if (this.offered[name] !== JSON.stringify(options)) {
      this.offered[name] = JSON.stringify(options);
      const create = control.matches("select")
        ? (text, value) => new Option(text, value)
        : createRadio;
      control.replaceChildren(
        ...options.map(([value, text]) => create(text, JSON.stringify(value))),
      );
    }
    control.hidden = options.length < 2;
    for (const item of control.querySelectorAll("option, input")) {
      const property = item.matches("input") ? "checked" : "selected";
      item[property] = item.value === JSON.stringify(selected);
    }
    return selected;
  }
}
