// A pair of axes in an SVG, with their grid, ticks and titles.
import { addShape } from "../elements.js";
import { formatNumber, ticks } from "./scale.js";

const FONT_SIZE = 13;
const measuringPen = document.createElement("canvas").getContext("2d");

const share = (value, [low, high]) => (value - low) / (high - low);

export class Axes {
  // Draws into an empty `svg`. `yTitle` is a list of phrases, which share a line if they fit.
  constructor(svg, { width, height, font, scale }, { xSpan, ySpan, xTitle, yTitle }) {
    const em = FONT_SIZE * scale;
    Object.assign(this, { svg, xSpan, ySpan, em });
    measuringPen.font = `600 ${em}px ${font}`;
    const yTicks = ticks(ySpan, height / (2.1 * em));
    const lines = this.widthOf(yTitle.join(" ")) < height ? [yTitle.join(" ")] : yTitle;
    const tickWidth = Math.max(...yTicks.map((tick) => this.widthOf(formatNumber(tick))));
    const left = tickWidth + (0.8 + 1.2 * lines.length) * em;
    this.box = { left, right: width - 1, top: 0.4 * em, bottom: height - 1.5 * em };
    this.drawGrid(yTicks, xTitle);
    lines.forEach((line, k) => {
      const transform = `translate(${(0.9 + 1.2 * k) * em} ${height / 2}) rotate(-90)`;
      addShape(svg, "text", { transform, "text-anchor": "middle" }, line);
    });
    const { top, right, bottom } = this.box;
    const size = { x: left, y: top, width: right - left, height: bottom - top };
    // What is drawn in here is clipped to the axes. Its viewBox keeps the outer coordinates.
    this.area = addShape(svg, "svg", { ...size, viewBox: Object.values(size).join(" ") });
  }

  widthOf(text) {
    return measuringPen.measureText(text).width;
  }

  // The axis ends short of the box, which leaves room for a label beside the longest curve.
  x(value) {
    const { left, right } = this.box;
    return left + share(value, this.xSpan) * (right - left - 1.5 * this.em);
  }

  y(value) {
    const { top, bottom } = this.box;
    return bottom - share(value, this.ySpan) * (bottom - top);
  }

  contains({ x, y }) {
    const { left, right, top, bottom } = this.box;
    return left <= x && x <= right && top <= y && y <= bottom;
  }

  drawGrid(yTicks, xTitle) {
    const { svg, em } = this;
    const { left, right, top, bottom } = this.box;
    const text = (x, y, anchor, words) =>
      addShape(svg, "text", { x, y, "text-anchor": anchor }, words);
    for (const tick of yTicks) {
      addShape(svg, "path", { class: "grid", d: `M${left} ${this.y(tick)}H${right}` });
      text(left - 0.4 * em, this.y(tick) + 0.35 * em, "end", formatNumber(tick));
    }
    const titleStart = right - this.widthOf(xTitle) - 1.2 * em;
    for (const tick of ticks(this.xSpan, (right - left) / (5 * em))) {
      const x = this.x(tick);
      addShape(svg, "path", { class: "grid", d: `M${x} ${top}V${bottom}` });
      if (x < titleStart) text(x, bottom + 1.15 * em, "middle", formatNumber(tick));
    }
    addShape(svg, "path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` });
    text(right, bottom + 1.15 * em, "end", xTitle);
  }
}
