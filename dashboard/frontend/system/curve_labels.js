// Names curves on the figure, beside their ends, where no other name is in the way.
const ROWS_TRIED = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5, -6, 6];
const CELL_PIXELS = 4;
const MAX_NAME_LENGTH = 14;
const MAX_LABEL_LENGTH = 22;

// A long name loses its middle, since names often differ only at the end.
export function shorten(name) {
  const letters = [...name];
  if (letters.length <= MAX_NAME_LENGTH) return name;
  return `${letters.slice(0, MAX_NAME_LENGTH - 7).join("")}…${letters.slice(-6).join("")}`;
}

// Names units together, with those that are next to each other in the case as "G4–G9".
export function nameTogether(members, units) {
  const runs = [];
  for (const unit of members) {
    const run = runs.at(-1);
    if (run && units.indexOf(run.at(-1)) === units.indexOf(unit) - 1) run.push(unit);
    else runs.push([unit]);
  }
  const label = runs
    .flatMap((run) =>
      run.length > 2
        ? `${shorten(run[0].name)}–${shorten(run.at(-1).name)}`
        : run.map(({ name }) => shorten(name)),
    )
    .join(", ");
  if (label.length <= MAX_LABEL_LENGTH) return label;
  return `${shorten(members[0].name)} and ${members.length - 1} alike`;
}

function* cellsOf({ left, right, top, bottom }) {
  const cell = (pixels) => Math.floor(pixels / CELL_PIXELS);
  for (let column = cell(left); column <= cell(right); column++)
    for (let row = cell(top); row <= cell(bottom); row++) yield column * 10000 + row;
}

// The parts of a figure that are in use, as a set of small squares.
export class Occupancy {
  cells = new Set();

  addBox(box) {
    for (const cell of cellsOf(box)) this.cells.add(cell);
  }

  addPoint({ x, y }, radius = 0) {
    this.addBox({ left: x - radius, right: x + radius, top: y - radius, bottom: y + radius });
  }

  addLine(from, to) {
    const steps = Math.min(Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / CELL_PIXELS), 500);
    for (let k = 1; k <= steps; k++)
      this.addPoint({
        x: from.x + ((to.x - from.x) * k) / steps,
        y: from.y + ((to.y - from.y) * k) / steps,
      });
  }

  static isFree(box, occupancies) {
    for (const cell of cellsOf(box))
      if (occupancies.some(({ cells }) => cells.has(cell))) return false;
    return true;
  }
}

// Gives each label a `box` that is free of all that is `taken`, and the `anchor` that it points to.
// A label has a `width`, its curve's `occupancy`, and `anchors`: points with the `side` (1 or −1)
// that it may be put on. One with no room is left out.
export function placeLabels(labels, taken, bounds, height) {
  const placed = new Map();
  const isInside = ({ left, right, top, bottom }) =>
    left >= bounds.left && right <= bounds.right && top >= bounds.top && bottom <= bounds.bottom;
  // Every label is tried close to its curve before any is moved further away.
  for (const row of ROWS_TRIED)
    for (const label of labels)
      for (const anchor of label.anchors) {
        if (placed.has(label)) break;
        const gap = height * (row ? 1 : 0.9);
        const left = anchor.side > 0 ? anchor.x + gap : anchor.x - gap - label.width;
        const top = anchor.y + (0.9 * row - 0.5) * height;
        const box = { left, right: left + label.width, top, bottom: top + height };
        if (!isInside(box) || !Occupancy.isFree(box, taken)) continue;
        label.occupancy.addBox(box);
        placed.set(label, { ...label, box, anchor, isMoved: row !== 0 });
      }
  return [...placed.values()];
}
