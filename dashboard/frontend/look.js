// The theme's colours and type, for what is drawn rather than styled.
const USUAL_REM = 15;

// `scale` is above 1 for a projector.
export function lookOf(element) {
  const style = getComputedStyle(element);
  const value = (name) => style.getPropertyValue(name).trim();
  return {
    ink: value("--st-text-color"),
    paper: value("--st-background-color"),
    font: style.fontFamily,
    scale: parseFloat(getComputedStyle(document.documentElement).fontSize) / USUAL_REM,
  };
}
