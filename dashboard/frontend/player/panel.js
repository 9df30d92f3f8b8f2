// Shows one run in the chosen view. The player has two panels, to compare runs side by side.
import { ContourPlot } from "./contour.js";
import { Lanes } from "./lanes.js";
import { formatGap, setText } from "./text.js";

const createElement = (tag, textContent = "") =>
  Object.assign(document.createElement(tag), { textContent });

function createTable([heading, ...rows]) {
  const table = createElement("table");
  const headingRow = table.createTHead().insertRow();
  headingRow.append(...heading.map((text) => createElement("th", text)));
  const body = table.createTBody();
  for (const row of rows) body.insertRow().append(...row.map((text) => createElement("td", text)));
  return table;
}

// Returns the name of the part of a panel that shows a view, or null until its picture arrives.
function partFor(view, picture) {
  if (view === "dispatch") return "dispatch";
  if (!picture) return null;
  return view === "map" ? "contour" : "lanes";
}

export class Panel {
  constructor(root, onAxesChange, onSelect) {
    this.root = root;
    this.caption = root.querySelector("figcaption");
    this.parts = {
      lanes: root.querySelector(".lanes"),
      contour: root.querySelector(".contour-plot"),
      dispatch: root.querySelector(".dispatch"),
    };
    this.lanes = new Lanes(this.parts.lanes);
    this.contour = new ContourPlot(this.parts.contour, onAxesChange, onSelect);
  }

  // Draws what does not move. A scene is a `view`, with the `picture` and `units` or `map` it
  // needs.
  show(run, { view, picture, units, map }, context, isPaired) {
    Object.assign(this, { run, context, part: partFor(view, picture) });
    this.caption.hidden = !isPaired;
    this.caption.style.borderColor = run.colour;
    for (const [name, element] of Object.entries(this.parts)) element.hidden = name !== this.part;
    if (this.part === "lanes") this.lanes.show(picture, view, units, context);
    if (this.part === "contour") this.contour.show(map, picture, run, context);
    if (this.part === "dispatch")
      this.showDispatch(run.dispatch ?? ["The dispatch is shown once a run has been made."]);
  }

  // Shows blocks, each of which is the text of a paragraph or the rows of a table.
  showDispatch(blocks) {
    const signature = JSON.stringify(blocks);
    if (signature === this.dispatchSignature) return;
    this.dispatchSignature = signature;
    const toElement = (block) =>
      Array.isArray(block) ? createTable(block) : createElement("p", block);
    this.parts.dispatch.replaceChildren(...blocks.map(toElement));
  }

  // Draws what moves, at a position on the timeline. `selected` is a particle's index, or null.
  draw(position, selected) {
    const { run, context } = this;
    setText(this.caption, `${run.label}: ${formatGap(run.recording.at(position).frame, context)}`);
    if (this.part === "lanes") this.lanes.draw(run, position);
    if (this.part === "contour") this.contour.draw(run, position, selected);
  }
}
