// Drawing a figure with Plotly.react, which keeps the zoom and never blanks the chart.
const INK = "#31333f"; // The figures' stand-in for the theme's text colour.
const BUTTONS = [["zoom2d", "pan2d", "autoScale2d", "toImage"]];
const BUTTONS_3D = [["resetCameraDefault3d", "toImage"]];
const RETRY_MS = 2000;
const NARROW = 500;

// Tried until it loads, or one dropped request would leave every chart blank.
export function plotly(path) {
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

// A figure from its JSON, in the theme's colours and at its scale.
export function dressed(json, { ink, font, scale }) {
  function enlarged(key, value) {
    if (["size", "xshift", "yshift"].includes(key) && typeof value === "number")
      return value * scale;
    if (key === "line" && value.width) value.width *= scale;
    if (key === "margin") for (const side in value) value[side] *= scale;
    return value;
  }
  const figure = JSON.parse(
    json.replaceAll(`"${INK}"`, `"${ink}"`),
    scale === 1 ? undefined : enlarged,
  );
  const { layout } = figure;
  layout.font.family = font;
  if (innerWidth < NARROW) layout.font.size = 12 * scale;
  layout.modebar = { bgcolor: "rgba(0,0,0,0)", color: "#888", activecolor: ink, orientation: "v" };
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false; // Let a finger scroll.
  return figure;
}

export function react(element, { data, layout }) {
  const modeBarButtons = layout.scene ? BUTTONS_3D : BUTTONS;
  return Plotly.react(element, {
    data,
    layout,
    config: { displaylogo: false, showTips: false, modeBarButtons },
  });
}

// One job at a time. Of those that arrive meanwhile, only the last is done.
export function oneAtATime() {
  let next, busy;
  return async (job) => {
    next = job;
    if (busy) return;
    busy = true;
    try {
      while (next) {
        [job, next] = [next, null];
        await job();
      }
    } finally {
      busy = false;
    }
  };
}
