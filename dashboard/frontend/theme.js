// Reads the theme, for canvases and charts, which CSS cannot style.
const NORMAL_REM = 15;

// Returns the colours and font at an element. `scale` is above 1 in projector mode.
export function readTheme(element) {
  const style = getComputedStyle(element);
  const variable = (name) => style.getPropertyValue(name).trim();
  return {
    textColour: variable("--st-text-color"),
    background: variable("--st-background-color"),
    font: style.fontFamily,
    scale: parseFloat(getComputedStyle(document.documentElement).fontSize) / NORMAL_REM,
  };
}
