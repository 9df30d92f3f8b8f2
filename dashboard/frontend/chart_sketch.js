// Draws the traces that follow a drag. Plotly is too slow to do that in every frame, so while a
// handle is held they are hidden from the plot and drawn over it.
import { createShape } from "./elements.js";

const TEXT_ANCHORS = { left: "end", center: "middle", right: "start" };
const SIDES = { left: -1, top: -1, center: 0, middle: 0, right: 1, bottom: 1 };

// Returns a function that gives a trace's panel: its area in the plot, and the conversions between
// values and pixels. The axes must be linear. Measure again whenever they may have moved.
export function measurePanels(plot) {
  const origin = plot.getBoundingClientRect();
  const panels = {};
  for (const area of plot.querySelectorAll(".nsewdrag")) {
    const box = area.getBoundingClientRect();
    const [, xNumber, yNumber] = area.dataset.subplot.match(/x(\d*)y(\d*)/);
    const [left, top] = [box.left - origin.left, box.top - origin.top];
    panels[area.dataset.subplot] = {
      area: { x: left, y: top, width: box.width, height: box.height },
      x: linearAxis(plot.layout[`xaxis${xNumber}`].range, left, box.width),
      y: linearAxis(plot.layout[`yaxis${yNumber}`].range, top + box.height, -box.height),
    };
  }
  return ({ xaxis = "x", yaxis = "y" }) => panels[xaxis + yaxis];
}

function linearAxis([low, high], start, length) {
  const share = (value) => (value - low) / (high - low);
  return {
    toPixel: (value) => start + share(value) * length,
    toValue: (pixel) => low + ((pixel - start) / length) * (high - low),
    contains: (value) => Math.abs(share(value) - 0.5) < 0.55,
    clamp: (value) => Math.min(Math.max(value, low), high),
  };
}

// Replaces the contents of `svg` with these scatter traces: their lines, round markers and text.
export function sketchTraces(svg, traces, panelOf) {
  svg.replaceChildren(...traces.flatMap((trace) => sketchTrace(trace, panelOf(trace))));
}

function sketchTrace(trace, panel) {
  const pixels = trace.x.map((x, k) => [panel.x.toPixel(x), panel.y.toPixel(trace.y[k])]);
  const elements = trace.mode.includes("lines") ? [sketchLine(trace, pixels, panel.area)] : [];
  pixels.forEach((pixel, k) => {
    if (!panel.x.contains(trace.x[k]) || !panel.y.contains(trace.y[k])) return;
    if (trace.mode.includes("markers")) elements.push(sketchMarker(trace, k, pixel));
    if (trace.mode.includes("text")) elements.push(sketchText(trace, k, pixel));
  });
  return elements;
}

function sketchLine({ line }, pixels, area) {
  const clipped = createShape("svg", { ...area, viewBox: Object.values(area).join(" ") });
  const style = { fill: "none", stroke: line.color, "stroke-width": line.width };
  clipped.append(createShape("polyline", { points: pixels.join(" "), ...style }));
  return clipped;
}

function sketchMarker({ marker }, k, [cx, cy]) {
  const style = { fill: ofPoint(marker.color, k), stroke: marker.line?.color ?? "none" };
  return createShape("circle", { cx, cy, r: marker.size / 2, ...style });
}

function sketchText({ text, textposition, textfont, marker, mode }, k, [x, y]) {
  const [vertical, horizontal] = ofPoint(textposition, k).split(" ");
  const gap = mode.includes("markers") ? marker.size / 1.6 + 1 : 0;
  const element = createShape("text", {
    x: x + SIDES[horizontal] * gap,
    y: y + SIDES[vertical] * (gap + textfont.size / 2) + textfont.size / 4,
    "text-anchor": TEXT_ANCHORS[horizontal],
    "font-size": textfont.size,
    "font-weight": textfont.weight ?? "normal",
    fill: ofPoint(textfont.color, k),
  });
  // The text was escaped for Plotly, so it has entities but no elements.
  const escaped = text[k].replaceAll(" ", "&nbsp;");
  element.textContent = new DOMParser().parseFromString(escaped, "text/html").body.textContent;
  return element;
}

// An attribute of a trace is either one value for all its points, or a list.
const ofPoint = (attribute, k) => (Array.isArray(attribute) ? attribute[k] : attribute);
