// One run, in whichever view is chosen. Two stand side by side.
import { Lanes } from "./lanes.js";
import { LandscapeMap } from "./map.js";
import { briefly, write } from "./words.js";

const made = (tag, properties) => Object.assign(document.createElement(tag), properties);

function table([heading, ...rows]) {
  const element = made("table");
  element
    .createTHead()
    .insertRow()
    .append(...heading.map((textContent) => made("th", { textContent })));
  const body = element.createTBody();
  for (const row of rows)
    body.insertRow().append(...row.map((textContent) => made("td", { textContent })));
  return element;
}

export class Panel {
  constructor(holder, drawn, choose) {
    this.holder = holder;
    this.parts = Object.fromEntries(
      ["lanes", "map", "dispatch"].map((name) => [name, holder.querySelector(`.${name}`)]),
    );
    this.lanes = new Lanes(this.parts.lanes);
    this.map = new LandscapeMap(this.parts.map, drawn, choose);
  }

  // A scene is the `view`, with the `picture` and the `units` or `map` that it needs.
  show(run, { view, picture, units, map }, stage, paired) {
    const part = view in this.parts ? view : "lanes";
    const caption = this.holder.querySelector("figcaption");
    Object.assign(this, {
      run,
      stage,
      caption,
      part: picture || part === "dispatch" ? part : null,
    });
    caption.hidden = !paired;
    caption.style.borderColor = run.colour;
    for (const [name, element] of Object.entries(this.parts)) element.hidden = name !== this.part;
    if (this.part === "lanes") this.lanes.show(picture, view, units, stage);
    if (this.part === "map") this.map.show(map, picture, run, stage);
    if (this.part === "dispatch")
      this.showDispatch(run.dispatch ?? ["The dispatch is shown once a run has been made."]);
  }

  // Paragraphs and tables.
  showDispatch(blocks) {
    if (this.listed === JSON.stringify(blocks)) return;
    this.listed = JSON.stringify(blocks);
    const element = (block) =>
      Array.isArray(block) ? table(block) : made("p", { textContent: block });
    this.parts.dispatch.replaceChildren(...blocks.map(element));
  }

  draw(position, chosen) {
    const { run, stage } = this;
    write(this.caption, `${run.label}: ${briefly(run.tape.at(position).frame, stage)}`);
    if (this.part === "lanes") this.lanes.draw(run, position);
    if (this.part === "map") this.map.draw(run, position, chosen);
  }
}
