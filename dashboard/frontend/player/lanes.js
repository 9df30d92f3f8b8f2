// The population on each unit's curve. The curves are drawn once, under a canvas for what moves.
import { between, cleared, diamond, disc, hatch, stroke } from "./canvas.js";
import { figure } from "./words.js";

export const [ALL, FURTHEST, PAGE] = [-1, -2, 10];
const TOP = 255; // The highest level, across a lane and up it.
const MARKED = 5; // How many of the units furthest from their optimal output.
const [LEAST_ROW, TALL_ROW, WIDE_LANE] = [17, 80, 330];
const [GREY, BEYOND, ZONE] = ["#8a8f98", "rgba(138,143,152,0.3)", "#D55E00"];

// The units in order of how far their outputs are from the optimum.
function furthest({ best }, optimum) {
  const off = Array.from(best, (output, i) => Math.abs(output - (optimum?.[i] ?? output)));
  return [...off.keys()].sort((i, j) => off[j] - off[i]).map((i) => ({ i, off: off[i] }));
}

// The units that a choice stands for. The furthest are so at the end of a run, and so stay put.
export function chosenUnits(choice, count, { tape, optimum }) {
  const all = [...Array(count).keys()];
  if (choice === FURTHEST)
    return furthest(tape.last, optimum)
      .slice(0, PAGE)
      .map(({ i }) => i);
  return choice === ALL ? all : all.slice(choice, choice + PAGE);
}

class Lane {
  constructor(unit, i, view, box) {
    Object.assign(this, { unit, i, box }, unit.heights[view]);
    this.levels = Uint8Array.from(atob(this.levels), (character) => character.charCodeAt(0));
  }

  levelOf(output) {
    const [low, high] = this.unit.limits;
    return high > low ? (TOP * (output - low)) / (high - low) : 0;
  }

  x(level) {
    return this.box.left + (this.box.width * level) / TOP;
  }

  point(level) {
    const height = this.levels[Math.max(0, Math.min(Math.round(level), TOP))];
    return [this.x(level), this.box.bottom - (this.box.height * height) / TOP];
  }
}

export class Lanes {
  constructor(holder) {
    this.holder = holder;
    [this.still, this.moving] = [
      document.createElement("canvas"),
      document.createElement("canvas"),
    ];
    holder.append(this.still, this.moving);
    holder.role = "img";
  }

  show(picture, view, units, stage) {
    const size = [this.holder.clientWidth, this.holder.clientHeight];
    const signature = JSON.stringify([view, units, stage.look, size]);
    this.stage = stage;
    if (picture === this.picture && signature === this.signature) return;
    Object.assign(this, { picture, signature, size });
    this.holder.setAttribute("aria-label", `The population on the curves of ${units.length} units`);
    const pen = cleared(this.still, ...size);
    this.lanes = this.laidOut(pen, view, units);
    for (const lane of this.lanes) this.drawLane(pen, lane, view);
  }

  laidOut(pen, view, units) {
    const [[width, height], { scale, font }] = [this.size, this.stage.look];
    const roomy = Math.ceil(units.length / Math.floor(height / (1.3 * LEAST_ROW)));
    const tight = Math.ceil(units.length / Math.floor(height / LEAST_ROW));
    const columns = Math.max(1, roomy > 2 ? tight : roomy);
    const rows = Math.ceil(units.length / columns);
    const [row, column] = [(height - 4) / rows, width / columns];
    this.radius = Math.min(
      (row / 11 + 0.6) * Math.sqrt(scale),
      (3.4 + row / 90) * scale,
      5 * scale,
    );
    [this.tall, this.wide] = [row >= TALL_ROW, column >= WIDE_LANE * scale];
    this.type = Math.min(13 * scale, row * 0.7);
    pen.font = `bold ${this.type}px ${font}`;
    const names = Math.max(...units.map((i) => pen.measureText(this.picture.units[i].name).width));
    this.names = Math.min(names, column / 4) + 8;
    const ends = this.wide && !this.tall ? 2.6 * this.type : 0;
    const [before, after] = [
      this.names + (ends || 2.5 * this.radius),
      ends + (this.wide ? 4 * this.type : 4 * this.radius),
    ];
    const [above, below] = this.tall ? [1.5 * this.type, 2.1 * this.type] : [0.12 * row, 0.2 * row];
    return units.map((i, k) => {
      const [start, top] = [Math.floor(k / rows) * column, (k % rows) * row];
      const box = {
        start,
        left: start + before,
        width: column - before - after,
        end: start + column,
      };
      return new Lane(this.picture.units[i], i, view, {
        ...box,
        bottom: top + row - below,
        height: row - above - below,
      });
    });
  }

  drawLane(pen, lane, view) {
    const [{ unit, box }, { ink, scale, font }] = [lane, this.stage.look];
    const [top, across] = [box.bottom - box.height, (output) => lane.x(lane.levelOf(output))];
    const curve = Array.from(lane.levels, (_, level) => lane.point(level));
    stroke(pen, curve, unit.colour, (this.tall ? 2 : 1.2) * scale);
    pen.lineTo(lane.x(TOP), box.bottom + 2);
    pen.lineTo(lane.x(0), box.bottom + 2);
    pen.fillStyle = `${unit.colour}2b`;
    pen.fill();
    const band = ([from, to]) => [across(from), top, across(to) - across(from), box.height + 2];
    pen.fillStyle = BEYOND;
    for (const span of unit.beyond) pen.fillRect(...band(span));
    for (const span of unit.zones) hatch(pen, ...band(span), ZONE);
    for (const { from } of unit.fuels.slice(1))
      stroke(
        pen,
        [
          [across(from), top],
          [across(from), box.bottom],
        ],
        ink,
        1,
        [3, 3],
      );
    const price = (unit.paid - lane.low) / (lane.high - lane.low);
    if (view === "incremental" && price >= 0 && price <= 1) {
      stroke(
        pen,
        [0, TOP].map((level) => [lane.x(level), box.bottom - price * box.height]),
        GREY,
        1,
        [5, 3],
      );
    }
    Object.assign(pen, {
      font: `${0.88 * this.type}px ${font}`,
      fillStyle: ink,
      globalAlpha: 0.75,
      textBaseline: "middle",
    });
    const say = (text, x, y, textAlign) => Object.assign(pen, { textAlign }).fillText(text, x, y);
    const [low, high] = unit.limits.map((limit) =>
      limit.toLocaleString("en-US", { maximumSignificantDigits: 4 }),
    );
    if (this.tall) {
      say(`${low} MW`, lane.x(0), box.bottom + 1.3 * this.type, "left");
      say(`${high} MW`, lane.x(TOP), box.bottom + 1.3 * this.type, "right");
      say(lane.range, lane.x(0), top - 0.6 * this.type, "left");
      for (const { name, from, to } of unit.fuels)
        say(name, across((from + to) / 2), box.bottom + 1.3 * this.type, "center");
    } else if (this.wide) {
      say(low, lane.x(0) - 3 * this.radius, box.bottom - box.height / 2, "right");
      say(high, lane.x(TOP) + 3 * this.radius, box.bottom - box.height / 2, "left");
    }
    pen.globalAlpha = 1;
  }

  draw({ tape, colour, optimum }, position) {
    const pen = cleared(this.moving, ...this.size);
    const { frame, next, blend } = tape.at(position);
    const [{ look, palette }, { units, members, levels, groups }] = [this.stage, frame];
    pen.globalAlpha = groups ? 0.85 : 0.5;
    for (const lane of this.lanes) {
      for (let member = 0; member < members; member++) {
        const k = member * units + lane.i;
        const level = between(levels[k], next.levels[k] ?? levels[k], blend);
        disc(
          pen,
          ...lane.point(level),
          this.radius * 0.85,
          groups ? palette[groups[member] % palette.length] : look.ink,
        );
      }
    }
    pen.globalAlpha = 1;
    const marked = furthest(frame, optimum).slice(0, units > MARKED + 1 ? MARKED : 0);
    for (const lane of this.lanes) {
      const [low, high] = lane.unit.limits;
      const far = marked.some(({ i, off }) => i === lane.i && off > (high - low) / 100);
      this.drawMarks(pen, lane, frame.best[lane.i], optimum?.[lane.i], colour, far);
    }
  }

  drawMarks(pen, lane, best, optimum, colour, far) {
    const [{ box, unit }, { ink, font, scale }] = [lane, this.stage.look];
    const middle = box.bottom - box.height / 2;
    const [at, aim] = [best, optimum].map(
      (output) => output === undefined || lane.point(lane.levelOf(output)),
    );
    if (far) {
      pen.fillStyle = `${colour}66`;
      pen.fillRect(box.start, middle - 0.65 * this.type, this.names - 2, 1.3 * this.type);
    }
    Object.assign(pen, {
      font: `${far ? "bold " : ""}${this.type}px ${font}`,
      fillStyle: ink,
      textBaseline: "middle",
      textAlign: "left",
    });
    pen.fillText(unit.name, box.start + 3, middle, this.names - 6);
    if (best !== undefined && this.wide) {
      Object.assign(pen, { font: `bold ${this.type}px ${font}`, textAlign: "right" });
      pen.fillText(figure(best, unit.decimals), box.end - 2, middle, 3.6 * this.type);
    }
    if (best !== undefined && optimum !== undefined) {
      stroke(
        pen,
        [
          [at[0], box.bottom + 3],
          [aim[0], box.bottom + 3],
        ],
        colour,
        (far ? 3 : 1.5) * scale,
      );
    }
    if (best !== undefined) disc(pen, ...at, 1.55 * this.radius, colour, ink);
    if (optimum !== undefined) diamond(pen, ...aim, 2.3 * this.radius, ink);
  }
}
