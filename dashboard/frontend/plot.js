// Loads Plotly, and draws figures with Plotly.react, which keeps the zoom and never blanks a chart.
const TEXT_PLACEHOLDER = "#31333f"; // In a figure, this stands for the theme's text colour.
const BUTTONS = [["zoom2d", "pan2d", "autoScale2d", "toImage"]];
const BUTTONS_3D = [["resetCameraDefault3d", "toImage"]];
const RETRY_MS = 2000;
export const NARROW_WIDTH = 500;

// Loads plotly.js once. It retries, because one dropped request would leave every chart blank.
export function loadPlotly(path) {
  window.plotlyLoading ??= new Promise(function load(onload) {
    const script = document.createElement("script");
    const onerror = () => {
      script.remove();
      setTimeout(load, RETRY_MS, onload);
    };
    Object.assign(script, { src: new URL(path, location.href), onload, onerror });
    document.head.append(script);
  });
  return window.plotlyLoading;
}

// Parses a figure's JSON, and gives it the theme's text colour, font and scale.
export function parseThemedFigure(json, { textColour, font, scale }) {
  function enlarge(key, value) {
    if (["size", "xshift", "yshift"].includes(key) && typeof value === "number")
      return value * scale;
    if (key === "line" && value.width) value.width *= scale;
    if (key === "margin") for (const side in value) value[side] *= scale;
    return value;
  }
  const figure = JSON.parse(
    json.replaceAll(`"${TEXT_PLACEHOLDER}"`, `"${textColour}"`),
    scale === 1 ? undefined : enlarge,
  );
  const { layout } = figure;
  layout.font.family = font;
  if (innerWidth < NARROW_WIDTH) layout.font.size = 12 * scale;
  layout.modebar = {
    bgcolor: "rgba(0,0,0,0)",
    color: "#888",
    activecolor: textColour,
    orientation: "v",
  };
  // A drag zooms only after the chart's Zoom button is pressed. A mouse may turn a 3D scene, but a
  // finger must be able to scroll past it.
  if (!layout.scene || matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  return figure;
}

export function drawFigure(element, { data, layout }) {
  const modeBarButtons = layout.scene ? BUTTONS_3D : BUTTONS;
  return Plotly.react(element, {
    data,
    layout,
    config: { displaylogo: false, showTips: false, modeBarButtons },
  });
}
