// Chooses a chart's height. A page asks for the height that suits a screen of 1280×720. The chart
// grows with a larger screen or larger text, but only as far as the bottom of the screen.
import { NARROW_WIDTH } from "./plot.js";

const USUAL_SCREEN_HEIGHT = 720;
const USUAL_SPACE_ABOVE = 200;
const MIN_HEIGHT = 200; // If there is less room than this, the page scrolls instead.
const MIN_SHARE = 0.75; // How far a chart may shrink to keep what is below it on the screen.

// Returns the element that holds the whole page, inside the one that scrolls.
export const pageOf = (element) => element.closest("[data-testid=stMainBlockContainer]");

// Returns the height of whatever is below an element in its own column.
function heightBelow(element, page) {
  let height = 0;
  for (let node = element; node !== page; node = node.parentElement) {
    const { bottom } = node.getBoundingClientRect();
    const below = [...node.parentElement.children]
      .map((sibling) => sibling.getBoundingClientRect())
      .filter((box) => box.top >= bottom - 1);
    height += Math.max(0, ...below.map((box) => box.bottom - bottom));
  }
  return height;
}

// Returns the height for a plot that asks for `usual` pixels.
export function chooseHeight(plot, usual, scale) {
  const page = pageOf(plot);
  const { top, width } = plot.getBoundingClientRect();
  if (!page || innerWidth < NARROW_WIDTH) return usual;
  const screenGrowth =
    (innerHeight - USUAL_SPACE_ABOVE) / (USUAL_SCREEN_HEIGHT - USUAL_SPACE_ABOVE);
  const wanted = Math.min(usual * scale * Math.max(1, screenGrowth), Math.max(usual, 1.2 * width));
  const spaceAbove = top - page.getBoundingClientRect().top;
  const footer = page.parentElement.querySelector("[data-testid=stBottom]")?.offsetHeight ?? 0;
  const room = innerHeight - spaceAbove - parseFloat(getComputedStyle(page).paddingBottom) - footer;
  const roomBesideTheRest = room - heightBelow(plot, page);
  const keepsTheRest = roomBesideTheRest >= MIN_SHARE * Math.min(usual, room);
  const available = keepsTheRest ? roomBesideTheRest : room;
  return Math.floor(available < Math.min(usual, MIN_HEIGHT) ? wanted : Math.min(wanted, available));
}

// Wraps a grid of panels to fit a width, and returns the chart's height. On a narrow screen the
// legend wraps too, which needs extra height.
export function fitToWidth(layout, width, minHeight, scale) {
  const isNarrow = width < NARROW_WIDTH;
  if (!layout.grid) return minHeight + (innerWidth < NARROW_WIDTH ? 60 : 0);
  const { panels, panelWidth, rowHeight } = layout.meta;
  const maxColumns = Math.floor(width / (panelWidth * scale + (isNarrow ? 40 : 0)));
  layout.grid.rows = Math.ceil(panels / Math.min(layout.grid.columns, Math.max(1, maxColumns)));
  layout.grid.columns = Math.ceil(panels / layout.grid.rows);
  const margins = layout.margin.t + layout.margin.b + (isNarrow ? 40 : 0);
  const height = Math.max(minHeight, layout.grid.rows * rowHeight * scale + margins);
  layout.legend.y = 1 + (22 * scale) / (height - margins); // Above the panels' titles.
  return height;
}
