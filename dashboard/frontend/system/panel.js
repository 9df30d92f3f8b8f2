// The optimum of the open case, above its cost curves and its units' ranges.
import { Curves } from "./curves.js";
import { setOptions, setText } from "../elements.js";
import { Ranges } from "./ranges.js";
import { padded } from "./scale.js";
import { store } from "./store.js";

const RERUN_MS = 1500;

// Returns the outputs that the axes cover, with room to drag a limit outwards.
function outputSpan(units, opened, status, highestOutput) {
  const shown = opened ? [opened] : units;
  const ghosts = shown.flatMap(({ id }) => status.units?.[id]?.ghost?.output ?? []);
  const low = Math.min(...shown.map(({ pmin }) => pmin), ...ghosts);
  const high = Math.max(...shown.map(({ pmax }) => Math.min(pmax, highestOutput)), ...ghosts);
  if (opened) return padded([low, Math.max(low, high)], 0.1);
  return padded([Math.min(low, 0), Math.max(high, 0)], low < 0 ? 0.08 : 0, 0.08);
}

export default class Panel {
  constructor(root) {
    this.root = root;
    this.find = (selector) => root.querySelector(selector);
    const open = (unit) => store.act({ view: { unit } });
    const highlight = (id) => this.curves.highlight(store.held ? null : id);
    this.curves = new Curves(this.find(".plot"), open);
    this.ranges = new Ranges(this.find(".ranges"), open, highlight);
    this.curveButtons = root.querySelectorAll("[aria-label=Curves] button");
    for (const button of this.curveButtons)
      button.onclick = () => store.act({ view: { curves: button.value } });
    this.find("select").onchange = ({ target }) => open(target.value);
    this.find(".pin").onclick = () => store.act({ isPinned: !this.isPinned });
    // Sizes are measured only when they change. Measuring in every frame would slow a drag.
    this.resizeObserver = new ResizeObserver(() => {
      this.curves.measure();
      this.ranges.measure();
      store.redraw();
    });
    for (const part of [".plot", ".rows", ".heading .track"])
      this.resizeObserver.observe(this.find(part));
    store.reset();
    store.views.add(this);
  }

  update(data) {
    store.update(data, this.send);
  }

  draw() {
    if (!this.root.isConnected) return;
    const { data, status } = store;
    this.root.classList.toggle("compact", data.isCompact);
    this.root.classList.toggle("stale", store.isStale);
    this.holdTables();
    this.drawStatus(status);
    this.find(".picture").hidden = !data.units.length;
    if (data.units.length) this.drawPicture(status);
  }

  // A table is built again when a drag changes it, which would lose a cell that was being typed. So
  // it takes no clicks until the page has made the edit, and then until the page has sent it.
  holdTables() {
    const tables = document.querySelector(".st-key-system-tables")?.dataset ?? {};
    if (store.pending.some(({ change }) => change)) {
      clearTimeout(this.tableTimer);
      tables.waiting = "edit";
    } else if (tables.waiting === "edit") {
      tables.waiting = "rerun";
      this.tableTimer = setTimeout(() => delete tables.waiting, RERUN_MS);
    }
  }

  drawStatus({ headline, change, direction = "", facts, sentence, errors }) {
    const { isCompact, caseName } = store.data;
    // A screen reader waits for the end of a drag.
    this.find(".optimum").setAttribute("aria-busy", Boolean(store.held) || store.isStale);
    this.find(".optimum").classList.toggle("failed", Boolean(errors));
    this.find(".updating").hidden = !store.isStale;
    this.find(".change").dataset.direction = direction;
    setText(this.find(".optimum strong"), headline);
    setText(this.find(".change"), isCompact ? `for the open case, ${caseName}` : change);
    setText(this.find(".facts"), facts);
    setText(this.find(".sentence"), errors?.join("\n") ?? sentence);
  }

  drawPicture(status) {
    const { data, units } = store;
    const kind = store.latest(({ view }) => view?.curves) ?? data.view.curves;
    const openedName = store.latest(({ view }) => view?.unit) ?? data.view.unit;
    const opened = units.find(({ name }) => name === openedName);
    // The axes stand still during a drag.
    if (!store.held || !this.span)
      this.span = outputSpan(units, opened, status, data.highestOutput);
    this.isPinned = store.latest(({ isPinned }) => isPinned) ?? data.isPinned;
    for (const button of this.curveButtons)
      button.setAttribute("aria-pressed", button.value === kind);
    const names = units.map(({ name }) => [name, `${name} alone`]);
    setOptions(this.find("select"), [["", "All units"], ...names], opened?.name ?? "");
    setText(this.find(".pin"), this.isPinned ? "Unpin baseline" : "Pin as baseline");
    this.find(".pin").disabled = !this.isPinned && !status.isProven;
    this.find(".pin").classList.toggle("on", this.isPinned);
    const scene = { units, opened, status, span: this.span };
    this.ranges.draw(scene);
    this.curves.draw(scene, kind);
    if (store.held) this.curves.highlight(null);
  }

  close() {
    this.resizeObserver.disconnect();
    store.views.delete(this);
    if (store.send === this.send) store.reset();
  }
}
