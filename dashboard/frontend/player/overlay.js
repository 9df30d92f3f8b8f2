// A Plotly chart that is drawn seldom, under a canvas for what moves.
import { dressed, oneAtATime, plotly, react } from "../plot.js";
import { cleared } from "./canvas.js";

export class Overlay {
  // `drawn` is called whenever the axes may have moved.
  constructor(holder, drawn) {
    Object.assign(this, { holder, drawn, queue: oneAtATime() });
    this.plot = Object.assign(document.createElement("div"), { role: "img" });
    this.canvas = document.createElement("canvas");
    holder.append(this.plot, this.canvas);
  }

  // `make` gives the figure. It is not called again until `signature`, the look or the size changes.
  show(signature, { look, plotlyUrl }, alt, make) {
    const { clientWidth: width, clientHeight: height } = this.holder;
    signature = JSON.stringify([signature, look, width, height]);
    if (signature === this.signature || !width) return;
    this.signature = signature;
    this.plot.setAttribute("aria-label", alt);
    this.queue(async () => {
      await plotly(plotlyUrl);
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done))); // What moves comes first.
      const figure = dressed(JSON.stringify(make()), look);
      Object.assign(figure.layout, { width, height });
      await react(this.plot, figure);
      this.plot.removeAllListeners("plotly_relayout");
      this.plot.on("plotly_relayout", () => this.measure());
      this.measure();
    });
  }

  measure() {
    const area = this.plot.querySelector(".nsewdrag")?.getBoundingClientRect();
    const { left, top, width, height } = this.holder.getBoundingClientRect();
    const { xaxis, yaxis } = this.plot.layout;
    const share = (value, { type, range: [low, high] }) =>
      ((type === "log" ? Math.log10(value) : value) - low) / (high - low);
    this.size = [width, height];
    this.area = area && {
      left: area.left - left,
      top: area.top - top,
      width: area.width,
      height: area.height,
    };
    this.place = (x, y) => [
      this.area.left + share(x, xaxis) * this.area.width,
      this.area.top + (1 - share(y, yaxis)) * this.area.height,
    ];
    this.drawn();
  }

  // A cleared pen that stays within `margin` of the axes; or null if there are none.
  pen(margin) {
    const pen = this.size && cleared(this.canvas, ...this.size);
    if (!this.area) return null;
    const { left, top, width, height } = this.area;
    pen.rect(left - margin, top - margin, width + 2 * margin, height + 2 * margin);
    pen.clip();
    return pen;
  }

  close() {
    window.Plotly?.purge(this.plot);
  }
}
