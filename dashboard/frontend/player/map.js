// The population on a landscape, with its trails; and when paused, what pulls one member.
import { arrow, between, disc, stroke } from "./canvas.js";
import { Overlay } from "./overlay.js";
import { fine } from "./tape.js";

export const PULL_COLOURS = ["#5B2A86", "#007A55", "#C43C00", "#AA2288"];
const TRAIL = 3;
const ROOM_FOR_A_SCALE = 420;
const [DARK, LIGHT] = ["#111111", "#ffffff"]; // The ground is pale in every theme.

export class LandscapeMap {
  // `choose` is given a member that is clicked.
  constructor(holder, drawn, choose) {
    this.overlay = new Overlay(holder, drawn);
    holder.addEventListener("click", ({ clientX, clientY }) => {
      const { left, top } = holder.getBoundingClientRect();
      const distances = (this.points ?? []).map(([x, y]) =>
        Math.hypot(left + x - clientX, top + y - clientY),
      );
      if (Math.min(...distances) < 30) choose(distances.indexOf(Math.min(...distances)));
    });
  }

  // A map has the two `units` on its axes, their `columns` among the mapped, and their `limits`.
  show(map, picture, { optimum }, stage) {
    const optima = optimum && map.units.map((i) => [optimum[i]]);
    Object.assign(this, { map, stage });
    this.overlay.show([map.picture, optima], stage, "The population on a map of the cost", () => {
      this.drawn = { name: map.picture, ground: picture.data[0], traces: picture.data.length };
      const moved = (trace) =>
        optima && trace.name === "Optimum" ? { ...trace, x: optima[0], y: optima[1] } : trace;
      const [ground, ...marks] = picture.data;
      const showscale = this.overlay.holder.clientWidth > ROOM_FOR_A_SCALE * stage.look.scale;
      return { data: [{ ...ground, showscale }, ...marks.map(moved)], layout: picture.layout };
    });
  }

  // A term of a member's motion, on the axes' scales.
  scaled(frame, term, member) {
    return this.map.limits.map(
      ([low, high], k) =>
        (term ? 0 : low) + (high - low) * fine(frame, term, member, this.map.columns[k]),
    );
  }

  draw({ tape, colour }, position, chosen) {
    const { scale } = this.stage.look;
    const pen = this.overlay.pen(chosen === null ? 9 * scale : 1000);
    if (this.drawn?.name !== this.map.picture) return;
    const { index, frame, next, blend } = tape.at(position);
    const best = frame.best.length ? this.map.units.map((i) => frame.best[i]) : null;
    const members = [...Array(frame.members).keys()];
    const colours = members.map((m) =>
      frame.groups ? this.stage.palette[frame.groups[m] % this.stage.palette.length] : DARK,
    );
    if (!pen)
      return this.onSurface(
        members.map((m) => this.scaled(frame, 0, m)),
        colours,
        best,
        frame,
      );
    const { left, top, width, height } = this.overlay.area;
    const place = (own, m) => this.overlay.place(...this.scaled(own, 0, m));
    const inView = ([x, y]) => [
      Math.max(left, Math.min(x, left + width)),
      Math.max(top, Math.min(y, top + height)),
    ];
    const now = members.map((m) =>
      place(frame, m).map((at, k) =>
        between(at, place(m < next.members ? next : frame, m)[k], blend),
      ),
    );
    const past = tape.frames.slice(Math.max(0, index + 1 - TRAIL), index + 1);
    this.points = now.map(inView);
    pen.globalAlpha = chosen === null ? 0.28 : 0.14;
    for (const m of members)
      stroke(
        pen,
        [...past.filter((own) => m < own.members).map((own) => place(own, m)), now[m]].map(inView),
        colours[m],
        1.2 * scale,
      );
    pen.globalAlpha = 1;
    for (const m of members) {
      const beyond = Math.hypot(...this.points[m].map((at, k) => at - now[m][k])) > 1;
      disc(
        pen,
        ...this.points[m],
        (beyond || members.length > 80 ? 3 : 4.2) * scale,
        ...(beyond ? [LIGHT, colours[m]] : [colours[m], LIGHT]),
      );
    }
    if (best) disc(pen, ...inView(this.overlay.place(...best)), 7.5 * scale, colour, DARK);
    if (chosen !== null && chosen < frame.members) this.drawPulls(pen, frame, next, chosen);
  }

  // The arrows are laid end to end, so they lead to where the member would go but for its limits.
  drawPulls(pen, frame, next, member) {
    const { scale } = this.stage.look;
    let at = this.scaled(frame, 0, member);
    const start = this.overlay.place(...at);
    disc(pen, ...this.points[member], 8 * scale, "transparent", DARK);
    if (next.iteration === frame.iteration + 1 && member < next.members) {
      const end = this.overlay.place(...this.scaled(next, 0, member));
      stroke(pen, [start, end], DARK, 1.5 * scale, [2, 2]);
      disc(pen, ...end, 4.2 * scale, LIGHT, DARK);
    }
    frame.pulls.forEach((_, k) => {
      const to = this.scaled(frame, k + 1, member).map((pull, axis) => at[axis] + pull);
      arrow(
        pen,
        this.overlay.place(...at),
        this.overlay.place(...to),
        PULL_COLOURS[k % PULL_COLOURS.length],
        3 * scale,
      );
      at = to;
    });
  }

  // In three dimensions Plotly must draw the members, which are set on the ground beneath them.
  onSurface(points, colours, best, frame) {
    const { plot } = this.overlay;
    if (!plot.layout?.scene || (frame === this.surfaced?.frame && plot.data === this.surfaced.data))
      return;
    const { ground, traces } = this.drawn;
    const nearest = (axis, value) => (value < axis[0] ? -1 : axis.findIndex((own) => own >= value));
    const height = ([x, y]) => ground.z[nearest(ground.y, y)]?.[nearest(ground.x, x)] ?? null;
    const column = (value) => [points.map(value), best ? [value(best)] : []];
    const update = {
      x: column(([x]) => x),
      y: column(([, y]) => y),
      z: column(height),
      "marker.color": [colours, undefined],
    };
    this.surfaced = { frame, data: plot.data };
    Plotly.restyle(plot, update, [traces - 2, traces - 1]);
  }
}
