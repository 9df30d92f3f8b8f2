// Draws the population on the units' curves. Each unit has a lane: a strip with its output on the
// horizontal axis. The curves are drawn once, on a canvas under the one for the moving markers.
import {
  drawDiamond,
  drawDisc,
  drawHatching,
  drawLine,
  interpolate,
  resetCanvas,
} from "./canvas.js";
import { formatNumber } from "./text.js";

// The `units` choice is one of these two, or the index of the first unit of a page.
export const ALL_UNITS = -1;
export const FURTHEST_UNITS = -2;
export const PAGE_SIZE = 10;

const MAX_LEVEL = 255; // Outputs and heights arrive as levels, from 0 to this.
const FURTHEST_MARKED = 5; // How many of the units furthest from the optimum are highlighted.
const MIN_ROW_HEIGHT = 17;
const TALL_ROW_HEIGHT = 80; // A lane this tall has labels above and below it.
const WIDE_COLUMN_WIDTH = 330; // A lane this wide has numbers beside it.
const LAMBDA_COLOUR = "#8a8f98";
const BEYOND_RAMPS_COLOUR = "rgba(138,143,152,0.3)";
const ZONE_COLOUR = "#D55E00";

// Tells whether a case has enough units for highlighting a few of them to be useful.
export const marksFurthestUnits = (unitCount) => unitCount > FURTHEST_MARKED + 1;

// Returns each unit's index and its distance in MW from its optimal output, the furthest first.
function rankByDistance({ best }, optimum) {
  const units = Array.from(best, (output, index) => ({
    index,
    distance: Math.abs(output - (optimum?.[index] ?? output)),
  }));
  return units.sort((a, b) => b.distance - a.distance);
}

// Returns the indices of the units that a `units` choice stands for. The furthest units are judged
// at the last frame, so that they do not change while the run plays.
export function unitsToShow(choice, unitCount, { recording, optimum }) {
  if (choice === FURTHEST_UNITS) {
    const furthest = rankByDistance(recording.last, optimum).slice(0, PAGE_SIZE);
    return furthest.map(({ index }) => index);
  }
  const all = [...Array(unitCount).keys()];
  return choice === ALL_UNITS ? all : all.slice(choice, choice + PAGE_SIZE);
}

// One unit's curve, and where it is on the canvas. In `box`, `start` and `end` are the edges of the
// whole lane, and the other fields give the rectangle of the curve.
class Lane {
  constructor(unit, index, view, box) {
    const { low, high, range, levels } = unit.heights[view];
    Object.assign(this, { unit, index, box, low, high, rangeLabel: range });
    this.heights = Uint8Array.from(atob(levels), (character) => character.charCodeAt(0));
  }

  levelOf(output) {
    const [min, max] = this.unit.limits;
    return max > min ? (MAX_LEVEL * (output - min)) / (max - min) : 0;
  }

  x(level) {
    return this.box.left + (this.box.width * level) / MAX_LEVEL;
  }

  // Returns the point on the curve at a level of output.
  point(level) {
    const height = this.heights[Math.max(0, Math.min(Math.round(level), MAX_LEVEL))];
    return [this.x(level), this.box.bottom - (this.box.height * height) / MAX_LEVEL];
  }
}

export class Lanes {
  constructor(root) {
    this.root = root;
    this.curveCanvas = document.createElement("canvas");
    this.markerCanvas = document.createElement("canvas");
    root.append(this.curveCanvas, this.markerCanvas);
    root.role = "img";
  }

  // Draws the curves of these units, unless nothing has changed.
  show(picture, view, units, context) {
    const size = [this.root.clientWidth, this.root.clientHeight];
    const signature = JSON.stringify([view, units, context.theme, size]);
    this.context = context;
    if (picture === this.picture && signature === this.signature) return;
    Object.assign(this, { picture, signature, size });
    this.root.setAttribute("aria-label", `The population on the curves of ${units.length} units`);
    const ctx = resetCanvas(this.curveCanvas, ...size);
    this.lanes = this.layOut(ctx, view, units);
    for (const lane of this.lanes) {
      this.drawCurve(ctx, lane, view);
      this.drawLabels(ctx, lane);
    }
  }

  // Arranges the lanes in columns, chooses the sizes of markers and text, and returns the lanes.
  layOut(ctx, view, units) {
    const [width, height] = this.size;
    const { scale, font } = this.context.theme;
    const columnsFor = (rowHeight) => Math.ceil(units.length / Math.floor(height / rowHeight));
    const spaciousColumns = columnsFor(1.3 * MIN_ROW_HEIGHT);
    const columns = Math.max(1, spaciousColumns > 2 ? columnsFor(MIN_ROW_HEIGHT) : spaciousColumns);
    const rows = Math.ceil(units.length / columns);
    const rowHeight = (height - 4) / rows;
    const columnWidth = width / columns;

    this.radius = Math.min(
      (rowHeight / 11 + 0.6) * Math.sqrt(scale),
      (3.4 + rowHeight / 90) * scale,
      5 * scale,
    );
    this.isTall = rowHeight >= TALL_ROW_HEIGHT;
    this.isWide = columnWidth >= WIDE_COLUMN_WIDTH * scale;
    this.fontSize = Math.min(13 * scale, rowHeight * 0.7);
    ctx.font = `bold ${this.fontSize}px ${font}`;
    const nameWidths = units.map((i) => ctx.measureText(this.picture.units[i].name).width);
    this.nameWidth = Math.min(Math.max(...nameWidths), columnWidth / 4) + 8;

    const limitWidth = this.isWide && !this.isTall ? 2.6 * this.fontSize : 0;
    const margin = {
      left: this.nameWidth + (limitWidth || 2.5 * this.radius),
      right: limitWidth + 4 * (this.isWide ? this.fontSize : this.radius),
      top: this.isTall ? 1.5 * this.fontSize : 0.12 * rowHeight,
      bottom: this.isTall ? 2.1 * this.fontSize : 0.2 * rowHeight,
    };
    return units.map((i, k) => {
      const start = Math.floor(k / rows) * columnWidth;
      const top = (k % rows) * rowHeight;
      return new Lane(this.picture.units[i], i, view, {
        start,
        end: start + columnWidth,
        left: start + margin.left,
        width: columnWidth - margin.left - margin.right,
        bottom: top + rowHeight - margin.bottom,
        height: rowHeight - margin.top - margin.bottom,
      });
    });
  }

  // Draws a unit's curve with its ramp limits, prohibited zones, changes of fuel and line at λ.
  drawCurve(ctx, lane, view) {
    const { unit, box } = lane;
    const { textColour, scale } = this.context.theme;
    const top = box.bottom - box.height;
    const xOf = (output) => lane.x(lane.levelOf(output));
    const curve = Array.from(lane.heights, (_, level) => lane.point(level));
    drawLine(ctx, curve, unit.colour, (this.isTall ? 2 : 1.2) * scale);
    ctx.lineTo(lane.x(MAX_LEVEL), box.bottom + 2);
    ctx.lineTo(lane.x(0), box.bottom + 2);
    ctx.fillStyle = `${unit.colour}2b`;
    ctx.fill();

    const rectangle = ([from, to]) => [xOf(from), top, xOf(to) - xOf(from), box.height + 2];
    ctx.fillStyle = BEYOND_RAMPS_COLOUR;
    for (const range of unit.beyond) ctx.fillRect(...rectangle(range));
    for (const range of unit.zones) drawHatching(ctx, ...rectangle(range), ZONE_COLOUR);
    for (const { from } of unit.fuels.slice(1)) {
      const divider = [top, box.bottom].map((y) => [xOf(from), y]);
      drawLine(ctx, divider, textColour, 1, [3, 3]);
    }
    // `paid` is λ divided by the unit's penalty factor.
    const fraction = (unit.paid - lane.low) / (lane.high - lane.low);
    if (view === "incremental" && fraction >= 0 && fraction <= 1) {
      const y = box.bottom - fraction * box.height;
      const line = [0, MAX_LEVEL].map((level) => [lane.x(level), y]);
      drawLine(ctx, line, LAMBDA_COLOUR, 1, [5, 3]);
    }
  }

  // Writes a lane's limits, vertical range and fuels, as far as there is room.
  drawLabels(ctx, lane) {
    const { unit, box } = lane;
    const { textColour, font } = this.context.theme;
    Object.assign(ctx, {
      font: `${0.88 * this.fontSize}px ${font}`,
      fillStyle: textColour,
      globalAlpha: 0.75,
      textBaseline: "middle",
    });
    function write(text, x, y, align) {
      ctx.textAlign = align;
      ctx.fillText(text, x, y);
    }
    const [min, max] = unit.limits.map((limit) =>
      limit.toLocaleString("en-US", { maximumSignificantDigits: 4 }),
    );
    if (this.isTall) {
      const below = box.bottom + 1.3 * this.fontSize;
      write(`${min} MW`, lane.x(0), below, "left");
      write(`${max} MW`, lane.x(MAX_LEVEL), below, "right");
      write(lane.rangeLabel, lane.x(0), box.bottom - box.height - 0.6 * this.fontSize, "left");
      for (const { name, from, to } of unit.fuels)
        write(name, lane.x(lane.levelOf((from + to) / 2)), below, "center");
    } else if (this.isWide) {
      const middle = box.bottom - box.height / 2;
      write(min, lane.x(0) - 3 * this.radius, middle, "right");
      write(max, lane.x(MAX_LEVEL) + 3 * this.radius, middle, "left");
    }
    ctx.globalAlpha = 1;
  }

  // Draws the population, the best dispatch and the optimum at a position on the timeline.
  draw({ recording, colour, optimum }, position) {
    const ctx = resetCanvas(this.markerCanvas, ...this.size);
    const { frame, next, blend } = recording.at(position);
    const { theme, palette } = this.context;
    const { units, members, levels, groups } = frame;
    ctx.globalAlpha = groups ? 0.85 : 0.5;
    for (const lane of this.lanes) {
      for (let individual = 0; individual < members; individual++) {
        const k = individual * units + lane.index;
        const level = interpolate(levels[k], next.levels[k] ?? levels[k], blend);
        const fill = groups ? palette[groups[individual] % palette.length] : theme.textColour;
        drawDisc(ctx, ...lane.point(level), this.radius * 0.85, fill);
      }
    }
    ctx.globalAlpha = 1;
    const furthest = marksFurthestUnits(units)
      ? rankByDistance(frame, optimum).slice(0, FURTHEST_MARKED)
      : [];
    for (const lane of this.lanes) {
      const [min, max] = lane.unit.limits;
      const isFar = furthest.some(
        ({ index, distance }) => index === lane.index && distance > (max - min) / 100,
      );
      this.drawMarkers(ctx, lane, frame.best[lane.index], optimum?.[lane.index], colour, isFar);
    }
  }

  // Draws a unit's name, and its best and optimal outputs. Either output may be undefined.
  drawMarkers(ctx, lane, best, optimum, colour, isFar) {
    const { box, unit } = lane;
    const { textColour, font, scale } = this.context.theme;
    const middle = box.bottom - box.height / 2;
    const pointAt = (output) => (output === undefined ? null : lane.point(lane.levelOf(output)));
    const bestPoint = pointAt(best);
    const optimumPoint = pointAt(optimum);
    if (isFar) {
      ctx.fillStyle = `${colour}66`;
      ctx.fillRect(
        box.start,
        middle - 0.65 * this.fontSize,
        this.nameWidth - 2,
        1.3 * this.fontSize,
      );
    }
    Object.assign(ctx, {
      font: `${isFar ? "bold " : ""}${this.fontSize}px ${font}`,
      fillStyle: textColour,
      textBaseline: "middle",
      textAlign: "left",
    });
    ctx.fillText(unit.name, box.start + 3, middle, this.nameWidth - 6);
    if (bestPoint && this.isWide) {
      Object.assign(ctx, { font: `bold ${this.fontSize}px ${font}`, textAlign: "right" });
      ctx.fillText(formatNumber(best, unit.decimals), box.end - 2, middle, 3.6 * this.fontSize);
    }
    if (bestPoint && optimumPoint) {
      const underline = [bestPoint, optimumPoint].map(([x]) => [x, box.bottom + 3]);
      drawLine(ctx, underline, colour, (isFar ? 3 : 1.5) * scale);
    }
    if (bestPoint) drawDisc(ctx, ...bestPoint, 1.55 * this.radius, colour, textColour);
    if (optimumPoint) drawDiamond(ctx, ...optimumPoint, 2.3 * this.radius, textColour);
  }
}
