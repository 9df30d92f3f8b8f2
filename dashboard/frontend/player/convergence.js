// The convergence chart. Plotly draws the earlier runs, and those that are playing grow on a
// canvas. `chart` is "gap", "cost" or the title of one of an algorithm's internal quantities.
// A lambda iteration brings a chart of its own, on which the iteration shown is marked.
// `xField` is the field of a frame that goes on the horizontal axis: "iteration" or "evaluations".
import { drawDisc, drawLine } from "./canvas.js";
import { Overlay } from "./overlay.js";

const MEAN_COLOUR = "#8a8f98aa";
const DASHES = { solid: [], dot: [1, 1.5], dash: [3, 2] };
const DASH_NAMES = Object.keys(DASHES);
const SUBJECTS = { gap: "The gap to the optimum", cost: "Cost" };

// Returns a run's curves. Each has a style, and `valueAt`, which gives its value in a frame or
// null. Only a run that plays alone has more than its main curve.
function curvesOf(run, chart, context, isAlone) {
  if (chart === "gap" || chart === "cost")
    return costCurves(run, chart === "gap", context, isAlone);
  return internalCurves(run, chart, context, isAlone);
}

function costCurves({ colour }, asGap, { standard: reference }, isAlone) {
  const toValue = (cost) =>
    asGap && cost !== null ? Math.max(cost - reference.cost, reference.precision) : cost;
  const curves = [];
  const add = (name, valueAt, style) =>
    curves.push({ name, valueAt, colour, width: 1.5, dash: "solid", ...style });
  add("Best", (frame) => (frame.feasible ? toValue(frame.cost) : null), { width: 3.5 });
  // An infeasible dispatch has a cost, but no gap.
  if (!asGap) {
    add("Infeasible", (frame) => (frame.feasible ? null : frame.cost), { width: 2.5, dash: "dot" });
    if (isAlone) add("Lower bound", (frame) => frame.bound, { dash: "dash" });
  }
  if (isAlone) {
    const meanAt = (frame) => (asGap && !frame.feasible ? null : toValue(frame.mean));
    add("Population mean", meanAt, { colour: MEAN_COLOUR, isMean: true });
  }
  return curves;
}

// A few curves are told apart by their dashes, and more by their colours.
function internalCurves(run, chart, { palette }, isAlone) {
  const names = Object.keys(run.recording.last.inside[chart] ?? {});
  const usesDashes = names.length <= DASH_NAMES.length;
  return names.slice(0, isAlone ? names.length : 1).map((name, k) => ({
    name,
    valueAt: (frame) => frame.inside[chart]?.[name] ?? null,
    colour: usesDashes || !isAlone ? run.colour : palette[k % palette.length],
    dash: usesDashes ? DASH_NAMES[k] : "solid",
    width: 2.5,
  }));
}

const escapeMarkup = (text) => text.replaceAll("<", "&lt;");
const lineTrace = (name, x, y, line, options) => ({
  type: "scatter",
  mode: "lines",
  name,
  x,
  y,
  line,
  showlegend: false,
  ...options,
});

// Returns the traces of a run's trials: their interquartile band, their median, and where each
// ended.
function trialTraces({ seeds, colour }, chart, xField, showlegend) {
  const band = seeds?.[chart]?.[xField];
  if (!band) return [];
  const { x, low, median, high, ends } = band;
  const outlineX = [...x, ...x.toReversed()];
  const outlineY = [...high, ...low.toReversed()];
  const filled = { fill: "toself", fillcolor: `${colour}33`, hoverinfo: "skip", showlegend };
  const marker = { color: colour, size: 7, opacity: 0.7 };
  return [
    lineTrace("Trials, 25–75%", outlineX, outlineY, { width: 0 }, filled),
    lineTrace("Median of trials", x, median, { color: colour, width: 1.5, dash: "dash" }),
    lineTrace("End of a trial", ends.x, ends.y, {}, { mode: "markers", marker }),
  ];
}

// Returns where a run ends on the horizontal axis, which is an estimate until it has ended.
function finalX({ length, recording: { last, ended } }, xField) {
  const iterations = length ?? last.expected;
  if (xField === "iteration") return iterations;
  if (ended && !length) return last.evaluations;
  return (iterations * last.evaluations) / (last.iteration + 1);
}

const valuesOf = (traces) => traces.flatMap(({ y }) => y).filter((value) => value !== null);

// Fits the log axis to the gaps, spanning at least `minRatio`, with as many ticks as are legible.
function fitGapAxis(layout, traces, precision, minRatio) {
  const gaps = valuesOf(traces);
  const max = Math.max(...gaps, 100 * precision);
  const min = Math.min(...gaps, max / minRatio);
  if (min > precision) layout.shapes = []; // No run reaches the line that marks the optimum.
  const margin = (max / min) ** 0.04;
  layout.yaxis.range = [min / margin, max * margin].map(Math.log10);
  if (!layout.shapes.length && max < 1000 * min) layout.yaxis.dtick = max > 5 * min ? "D2" : "D1";
}

// Fits the axis to the costs. The first 5% of the mean is ignored, because it falls so steeply that
// it would flatten everything else.
function fitCostAxis(layout, traces, decimals) {
  const trimmed = traces.map(({ meta, y }) => ({ y: meta?.isMean ? y.slice(y.length / 20) : y }));
  const costs = [...valuesOf(trimmed), ...layout.shapes.map((line) => line.y0)];
  const min = Math.min(...costs);
  const max = Math.max(...costs);
  const margin = 0.05 * (max - min) || 10 ** (2 - decimals);
  layout.yaxis.range = [min - margin, max + margin];
}

// Returns a value that changes whenever an arriving recording has grown by half, or has ended.
const growthStep = ({ ended, frames }) =>
  ended ? "ended" : Math.floor(Math.log(frames.length) / Math.log(1.5));

// Returns the chart of the current lambda iteration, with thinner lines for the others.
function lambdaFigure(runs, current, iteration) {
  const { data, layout } = current.lambdaChart;
  const others = runs.filter((run) => run !== current);
  const otherTraces = others.flatMap(({ label, lambdaChart }) =>
    lambdaChart.data.map((trace) => ({
      ...trace,
      name: escapeMarkup(label),
      mode: "lines",
      line: { ...trace.line, width: 1.5 },
    })),
  );
  const line = { color: MEAN_COLOUR, width: 2 };
  const span = { x0: iteration, x1: iteration, yref: "paper", y0: 0, y1: 1 };
  const shapes = [...layout.shapes, { type: "line", layer: "below", line, ...span }];
  const dtick = Math.max(...runs.map((run) => run.lambdaChart.layout.xaxis.dtick));
  return {
    data: [...otherTraces, ...data],
    layout: { ...layout, shapes, xaxis: { ...layout.xaxis, dtick }, uirevision: current.id },
  };
}

// Returns the label of the one point that a random start has, or none if that is not drawn.
function startLabels(traces, isLogAxis) {
  const best = traces.find((trace) => trace.y[0] !== null);
  if (!best) return [];
  const y = isLogAxis ? Math.log10(best.y[0]) : best.y[0];
  const place = { x: best.x[0], y, xanchor: "left", xshift: 8, showarrow: false };
  return [{ text: "Best of the random start", ...place }];
}

export class ConvergenceChart {
  constructor(root, onAxesChange) {
    this.overlay = new Overlay(root, onAxesChange);
  }

  // Draws the Plotly chart of `runs`, which all have frames. `playing` are those on the timeline.
  // Once they are finished, Plotly draws them too.
  show(runs, playing, { chart, against: xField }, context, isFinished) {
    if (playing[0].lambdaChart) {
      this.settings = { context, playing, lambdaRuns: runs.filter((run) => run.lambdaChart) };
      return;
    }
    // Methods whose steps are of different kinds cannot share an axis.
    const comparable = runs.filter((run) => run.steps === playing[0].steps && !run.lambdaChart);
    const runStates = comparable.map((run) => [
      run.id,
      run.label,
      playing.includes(run),
      growthStep(run.recording),
      run.seeds?.trials,
    ]);
    const backdrop = context.backdrops[chart] ?? context.backdrops.inside;
    const alt = `${SUBJECTS[chart] ?? chart} during the run`;
    const settings = {
      chart,
      xField,
      context,
      playing: playing.filter((run) => comparable.includes(run)),
    };
    this.settings = settings;
    this.overlay.show([runStates, chart, xField, backdrop, isFinished], context, alt, () => {
      this.plotted = { chart, xField, isFinished };
      return this.makeFigure(structuredClone(backdrop), comparable, settings, isFinished);
    });
  }

  makeFigure({ layout }, runs, { chart, xField, context, playing }, isFinished) {
    const [current] = playing;
    const earlier = runs.filter((run) => !playing.includes(run));
    const data = runs.flatMap((run) => trialTraces(run, chart, xField, run === current));
    for (const run of [...earlier, ...playing.toReversed()]) {
      const { frames } = run.recording;
      const isPlaying = playing.includes(run);
      const isAlone = isPlaying && playing.length === 1;
      for (const curve of curvesOf(run, chart, context, isAlone)) {
        const x = frames.map((frame) => frame[xField]);
        const y = frames.map(curve.valueAt);
        if (y.every((value) => value === null)) continue;
        const name = escapeMarkup(run === current ? curve.name : run.label);
        const line = {
          color: curve.colour,
          width: isPlaying ? curve.width : 1.75,
          dash: curve.dash,
        };
        // While the canvas draws a curve, its trace is invisible, and an empty one is in the
        // legend.
        const opacity = isPlaying && !isFinished ? 0 : 1;
        data.push(lineTrace(name, x, y, line, { opacity, meta: { isMean: curve.isMean } }));
        if (isAlone) data.push(lineTrace(name, [null], [null], line, { showlegend: true }));
      }
    }
    // A much longer run that is not playing is cut off, so that it does not squeeze those that are.
    const longest = (group) => Math.max(1, ...group.map((run) => finalX(run, xField)));
    layout.xaxis.range = [0, 1.03 * Math.min(longest(runs), 4 * longest(playing))];
    layout.xaxis.title.text = xField === "iteration" ? current.steps : "Evaluations";
    layout.yaxis.title.text ||= escapeMarkup(chart.replace("$", () => context.currency));
    layout.uirevision = [chart, xField, current.id].join();
    if (chart === "gap")
      fitGapAxis(layout, data, context.standard.precision, current.listed ? 2 : 20);
    if (chart === "cost") fitCostAxis(layout, data, context.decimals);
    if (current.isStart) layout.annotations = startLabels(data, chart === "gap");
    return { data, layout };
  }

  // Draws the chart of a lambda iteration. It has so few frames that Plotly can draw each one.
  drawLambda(position) {
    const { context, playing, lambdaRuns } = this.settings;
    const [current] = playing;
    const { iteration } = current.recording.at(position).frame;
    const inputs = [lambdaRuns.map((run) => [run.id, run.label]), current.id, iteration];
    this.overlay.show(inputs, context, "λ and the mismatch at each iteration", () => {
      this.plotted = {};
      return lambdaFigure(lambdaRuns, current, iteration);
    });
  }

  // Draws the playing runs on the canvas, up to a position on the timeline.
  draw(position) {
    const ctx = this.overlay.clear(6);
    const { chart, xField, context, playing, lambdaRuns } = this.settings ?? {};
    if (lambdaRuns) {
      this.drawLambda(position);
      return;
    }
    if (!ctx || chart !== this.plotted.chart || xField !== this.plotted.xField) return;
    const { scale, background } = context.theme;
    for (const run of playing.toReversed()) {
      const frames = run.recording.frames.slice(0, run.recording.at(position).index + 1);
      const curves = curvesOf(run, chart, context, playing.length === 1);
      for (const { colour, width, dash, valueAt } of curves.toReversed()) {
        const points = frames.map((frame) =>
          valueAt(frame) === null ? null : this.overlay.toPixel(frame[xField], valueAt(frame)),
        );
        if (!this.plotted.isFinished) drawLine(ctx, points, colour, width * scale, DASHES[dash]);
        if (points.at(-1)) drawDisc(ctx, ...points.at(-1), (width + 2) * scale, colour, background);
      }
    }
  }
}
