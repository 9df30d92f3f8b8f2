// The convergence chart. Plotly draws earlier runs; those that are playing grow on the canvas.
import { disc, stroke } from "./canvas.js";
import { Overlay } from "./overlay.js";

const MEAN = "Mean";
const GREY = "#8a8f98aa";
const DASHES = { solid: [], dot: [1, 1.5], dash: [3, 2] };
const FEW_CURVES = 3;

// Each curve of a run, with a function from a frame to its height or null.
function curvesOf(run, chart, { standard, palette }, alone) {
  const colour = run.colour;
  if (chart !== "gap" && chart !== "cost") {
    const names = Object.keys(run.tape.last.inside[chart] ?? {});
    const few = names.length <= FEW_CURVES;
    return names.slice(0, alone ? names.length : 1).map((name, k) => ({
      name,
      colour: few || !alone ? colour : palette[k % palette.length],
      dash: few ? Object.keys(DASHES)[k] : "solid",
      width: 2.5,
      height: (frame) => frame.inside[chart]?.[name] ?? null,
    }));
  }
  const gap = chart === "gap";
  const height = (cost) =>
    gap && cost !== null ? Math.max(cost - standard.cost, standard.precision) : cost;
  // An infeasible cost is drawn dotted, and has no gap at all.
  const curves = [
    { name: "Best", width: 3.5, height: (frame) => (frame.feasible ? height(frame.cost) : null) },
    !gap && {
      name: "Infeasible",
      width: 2.5,
      dash: "dot",
      height: (frame) => (frame.feasible ? null : frame.cost),
    },
    !gap && alone && { name: "Lower bound", dash: "dash", height: (frame) => frame.bound },
    alone && {
      name: MEAN,
      colour: GREY,
      height: (frame) => (gap && !frame.feasible ? null : height(frame.mean)),
    },
  ];
  return curves.filter(Boolean).map((curve) => ({ colour, width: 1.5, dash: "solid", ...curve }));
}

const plain = (text) => text.replaceAll("<", "&lt;");
const trace = (name, x, y, line, more) => ({
  type: "scatter",
  mode: "lines",
  name,
  x,
  y,
  line,
  showlegend: false,
  ...more,
});

// The middle half of a run's seeds about their median, and where each of them ended.
function bandOf({ seeds, colour }, chart, against, showlegend) {
  const band = seeds?.[chart]?.[against];
  if (!band) return [];
  const { x, low, median, high, ends } = band;
  const filled = { fill: "toself", fillcolor: `${colour}33`, hoverinfo: "skip", showlegend };
  const marker = { color: colour, size: 7, opacity: 0.7 };
  return [
    trace("Seeds", [...x, ...x.toReversed()], [...high, ...low.toReversed()], { width: 0 }, filled),
    trace("Median seed", x, median, { color: colour, width: 1.5, dash: "dash" }),
    trace("A seed's end", ends.x, ends.y, {}, { mode: "markers", marker }),
  ];
}

function lengthOf({ length, tape: { last, ended } }, along) {
  const iterations = length ?? last.expected;
  if (along === "iteration") return iterations;
  return ended && !length
    ? last.evaluations
    : (iterations * last.evaluations) / (last.iteration + 1);
}

const heightsOf = (data) => data.flatMap(({ y }) => y).filter((height) => height !== null);

// A log axis that spans at least a `ratio`, with as many ticks as can be read.
function fitGaps(layout, data, precision, ratio) {
  const gaps = heightsOf(data);
  const most = Math.max(...gaps, 100 * precision);
  const least = Math.min(...gaps, most / ratio);
  if (least > precision) layout.shapes = []; // The line at the floor would only take up room.
  const margin = (most / least) ** 0.04;
  layout.yaxis.range = [least / margin, most * margin].map(Math.log10);
  if (!layout.shapes.length && most < 1000 * least)
    layout.yaxis.dtick = most > 5 * least ? "D2" : "D1";
}

// The mean's first plunge is left out, or it would flatten the rest.
function fitCosts(layout, data, decimals) {
  const settled = data.map(({ name, y }) => ({ y: name === MEAN ? y.slice(y.length / 20) : y }));
  const costs = [...heightsOf(settled), ...layout.shapes.map((line) => line.y0)];
  const [least, most] = [Math.min(...costs), Math.max(...costs)];
  const margin = 0.05 * (most - least) || 10 ** (2 - decimals);
  layout.yaxis.range = [least - margin, most + margin];
}

export class Progress {
  constructor(holder, drawn) {
    this.overlay = new Overlay(holder, drawn);
  }

  // `runs` all have frames, and `playing` are those on the timeline. At the `end` nothing is left to grow.
  show(runs, playing, { chart, against: along }, stage, end) {
    const [{ steps }] = playing;
    const alike = runs.filter((run) => run.steps === steps);
    // While a long run arrives, the axes follow it each time that it has grown by a part.
    const grown = ({ ended, frames }) =>
      ended || Math.floor(Math.log(frames.length) / Math.log(1.5));
    const state = alike.map((run) => [
      run.id,
      run.label,
      playing.includes(run),
      grown(run.tape),
      run.seeds?.trials,
    ]);
    const backdrop = stage.backdrops[chart] ?? stage.backdrops.inside;
    const alt = `${chart === "gap" ? "The gap to the optimum" : chart === "cost" ? "Cost" : chart} as the run goes on`;
    this.wanted = { chart, along, stage, playing: playing.filter((run) => alike.includes(run)) };
    const { wanted } = this;
    this.overlay.show([state, chart, along, backdrop, end], stage, alt, () => {
      this.drawn = { chart, along, end };
      return this.figure(structuredClone(backdrop), alike, wanted, end);
    });
  }

  figure({ layout }, runs, { chart, along, stage, playing }, end) {
    const [current] = playing;
    const data = runs.flatMap((run) => bandOf(run, chart, along, run === current));
    for (const run of [...runs.filter((own) => !playing.includes(own)), ...playing.toReversed()]) {
      const [{ frames }, live] = [run.tape, playing.includes(run)];
      for (const { name, colour, width, dash, height } of curvesOf(
        run,
        chart,
        stage,
        live && playing.length === 1,
      )) {
        const [x, y] = [frames.map((frame) => frame[along]), frames.map(height)];
        if (y.every((value) => value === null)) continue;
        const line = { color: colour, width: live ? width : 1.75, dash };
        data.push(
          trace(plain(run === current ? name : run.label), x, y, line, {
            opacity: live && !end ? 0 : 1,
          }),
        );
        if (run === current && playing.length === 1)
          data.push(trace(plain(name), [null], [null], line, { showlegend: true }));
      }
    }
    // A much longer run that is not playing is cut off, or it would squeeze those that are.
    const reach = (some) => Math.max(1, ...some.map((run) => lengthOf(run, along)));
    layout.xaxis.range = [0, 1.03 * Math.min(reach(runs), 4 * reach(playing))];
    layout.xaxis.title.text = along === "iteration" ? current.steps : "Evaluations";
    layout.yaxis.title.text ||= plain(chart.replace("$", () => stage.currency));
    layout.uirevision = [chart, along, current.id].join();
    if (chart === "gap") fitGaps(layout, data, stage.standard.precision, current.listed ? 2 : 20);
    if (chart === "cost") fitCosts(layout, data, stage.decimals);
    return { data, layout };
  }

  draw(position) {
    const pen = this.overlay.pen(6);
    const { chart, along, stage, playing } = this.wanted ?? {};
    if (!pen || chart !== this.drawn.chart || along !== this.drawn.along) return;
    const { scale, paper } = stage.look;
    for (const run of playing.toReversed()) {
      const frames = run.tape.frames.slice(0, run.tape.at(position).index + 1);
      for (const { colour, width, dash, height } of curvesOf(
        run,
        chart,
        stage,
        playing.length === 1,
      ).toReversed()) {
        const points = frames.map((frame) =>
          height(frame) === null ? null : this.overlay.place(frame[along], height(frame)),
        );
        if (!this.drawn.end) stroke(pen, points, colour, width * scale, DASHES[dash]);
        if (points.at(-1)) disc(pen, ...points.at(-1), (width + 2) * scale, colour, paper);
      }
    }
  }
}
