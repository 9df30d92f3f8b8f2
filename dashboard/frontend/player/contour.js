// Draws the population and its trails on a contour plot of the cost, or on a 3D surface. While the
// player is paused, it also draws the velocity components of one particle.
import { drawArrow, drawDisc, drawLine, interpolate } from "./canvas.js";
import { Overlay } from "./overlay.js";
import { motionTerm } from "./recording.js";

export const VELOCITY_COLOURS = ["#5B2A86", "#007A55", "#C43C00", "#AA2288"];
const TRAIL_FRAMES = 3;
const CLICK_RADIUS = 30;
const MIN_WIDTH_FOR_COLOUR_BAR = 420;
// The plot is pale in every theme, so these colours are fixed.
const DARK = "#111111";
const LIGHT = "#ffffff";

export class ContourPlot {
  // `onSelect` is called with the index of an individual that is clicked.
  constructor(root, onAxesChange, onSelect) {
    this.overlay = new Overlay(root, onAxesChange);
    root.addEventListener("click", ({ clientX, clientY, target }) => {
      if (target.closest(".modebar")) return;
      const { left, top } = root.getBoundingClientRect();
      const distances = (this.points ?? []).map(([x, y]) =>
        Math.hypot(left + x - clientX, top + y - clientY),
      );
      const nearest = Math.min(...distances);
      if (nearest < CLICK_RADIUS) onSelect(distances.indexOf(nearest));
    });
  }

  // Draws the plot itself. dashboard/widgets/player.py describes the fields of `map`.
  show(map, picture, { optimum }, context) {
    const optimumXY = optimum && map.units.map((i) => optimum[i]);
    Object.assign(this, { map, context });
    // Identical units can swap outputs, so the optimum that is marked depends on the run.
    const placeOptimum = (trace) =>
      optimumXY && trace.name === "Optimum"
        ? { ...trace, x: [optimumXY[0]], y: [optimumXY[1]] }
        : trace;
    const alt = "The population on a contour plot of the cost";
    this.overlay.show([map.picture, optimumXY], context, alt, () => {
      const [surface, ...markers] = picture.data;
      this.plotted = { name: map.picture, surface, traceCount: picture.data.length };
      const showscale =
        this.overlay.root.clientWidth > MIN_WIDTH_FOR_COLOUR_BAR * context.theme.scale;
      return {
        data: [{ ...surface, showscale }, ...markers.map(placeOptimum)],
        layout: picture.layout,
      };
    });
  }

  // Returns an individual's position, in the units of the axes.
  positionOf(frame, individual) {
    return this.map.limits.map(
      ([low, high], axis) =>
        low + (high - low) * motionTerm(frame, 0, individual, this.map.columns[axis]),
    );
  }

  // Returns component `k` of a particle's velocity, in the units of the axes.
  velocityOf(frame, particle, k) {
    return this.map.limits.map(
      ([low, high], axis) =>
        (high - low) * motionTerm(frame, k + 1, particle, this.map.columns[axis]),
    );
  }

  pixelOf(frame, individual) {
    return this.overlay.toPixel(...this.positionOf(frame, individual));
  }

  // Returns the nearest pixel within the axes.
  clamp([x, y]) {
    const { left, top, width, height } = this.overlay.area;
    return [Math.max(left, Math.min(x, left + width)), Math.max(top, Math.min(y, top + height))];
  }

  // Draws a run at a position on the timeline. `selected` is a particle's index, or null.
  draw({ recording, colour }, position, selected) {
    const { theme, palette } = this.context;
    const { scale } = theme;
    // A selected particle's arrows may reach far outside the axes.
    const ctx = this.overlay.clear(selected === null ? 9 * scale : 1000);
    if (this.plotted?.name !== this.map.picture) return;
    const { index, frame, next, blend } = recording.at(position);
    const best = frame.best.length ? this.map.units.map((i) => frame.best[i]) : null;
    const individuals = [...Array(frame.members).keys()];
    const colours = individuals.map((i) =>
      frame.groups ? palette[frame.groups[i] % palette.length] : DARK,
    );
    if (!ctx) {
      const positions = individuals.map((i) => this.positionOf(frame, i));
      this.drawOnSurface(positions, colours, best, frame);
      return;
    }
    const pixels = individuals.map((i) => {
      const to = this.pixelOf(i < next.members ? next : frame, i);
      return this.pixelOf(frame, i).map((from, axis) => interpolate(from, to[axis], blend));
    });
    this.points = pixels.map((pixel) => this.clamp(pixel));

    const recentFrames = recording.frames.slice(Math.max(0, index + 1 - TRAIL_FRAMES), index + 1);
    ctx.globalAlpha = selected === null ? 0.28 : 0.14;
    for (const i of individuals) {
      const trail = recentFrames
        .filter((past) => i < past.members)
        .map((past) => this.clamp(this.pixelOf(past, i)));
      drawLine(ctx, [...trail, this.points[i]], colours[i], 1.2 * scale);
    }
    ctx.globalAlpha = 1;
    for (const i of individuals) {
      // An individual outside the axes is drawn hollow, on their edge.
      const isOutside =
        Math.hypot(...this.points[i].map((value, axis) => value - pixels[i][axis])) > 1;
      const radius = (isOutside || individuals.length > 80 ? 3 : 4.2) * scale;
      if (isOutside) drawDisc(ctx, ...this.points[i], radius, LIGHT, colours[i]);
      else drawDisc(ctx, ...this.points[i], radius, colours[i], LIGHT);
    }
    if (best)
      drawDisc(ctx, ...this.clamp(this.overlay.toPixel(...best)), 7.5 * scale, colour, DARK);
    if (selected !== null && selected < frame.members)
      this.drawVelocity(ctx, frame, next, selected);
  }

  // Draws a particle's velocity components end to end, so that they lead to where it would go
  // without constraints. A dashed line shows its actual move.
  drawVelocity(ctx, frame, next, particle) {
    const { scale } = this.context.theme;
    drawDisc(ctx, ...this.points[particle], 8 * scale, "transparent", DARK);
    if (next.iteration === frame.iteration + 1 && particle < next.members) {
      const end = this.pixelOf(next, particle);
      drawLine(ctx, [this.pixelOf(frame, particle), end], DARK, 1.5 * scale, [2, 2]);
      drawDisc(ctx, ...end, 4.2 * scale, LIGHT, DARK);
    }
    let tail = this.positionOf(frame, particle);
    for (const k of frame.pulls.keys()) {
      const head = this.velocityOf(frame, particle, k).map((step, axis) => tail[axis] + step);
      const colour = VELOCITY_COLOURS[k % VELOCITY_COLOURS.length];
      drawArrow(
        ctx,
        this.overlay.toPixel(...tail),
        this.overlay.toPixel(...head),
        colour,
        3 * scale,
      );
      tail = head;
    }
  }

  // Has Plotly draw the population on a 3D surface, which a canvas cannot do. The figure's last two
  // traces are for the population and the best point.
  drawOnSurface(points, colours, best, frame) {
    const { plot } = this.overlay;
    const isUpToDate = frame === this.onSurface?.frame && plot.data === this.onSurface.data;
    if (!plot.layout?.scene || isUpToDate) return;
    const { surface, traceCount } = this.plotted;
    const gridIndex = (grid, value) =>
      value < grid[0] ? -1 : grid.findIndex((line) => line >= value);
    const heightAt = ([x, y]) =>
      surface.z[gridIndex(surface.y, y)]?.[gridIndex(surface.x, x)] ?? null;
    const forBothTraces = (coordinate) => [points.map(coordinate), best ? [coordinate(best)] : []];
    const update = {
      x: forBothTraces(([x]) => x),
      y: forBothTraces(([, y]) => y),
      z: forBothTraces(heightAt),
      "marker.color": [colours, undefined],
    };
    this.onSurface = { frame, data: plot.data };
    Plotly.restyle(plot, update, [traceCount - 2, traceCount - 1]);
  }
}
