// The list of runs, which is also the convergence chart's legend.
import { formatGap, formatNumber, setText } from "./text.js";

export class RunList {
  // `onAction` is called with the action of a button, and the id of its run.
  constructor(root, onAction) {
    Object.assign(this, { root, onAction, list: root.querySelector("ul"), rows: new Map() });
  }

  // Updates the list. Rows are reused, so that the keyboard focus is kept.
  show(runs, playing, { title, caveat }, context) {
    const listed = runs.filter((run) => run.listed);
    for (const [id, row] of this.rows) {
      if (listed.some((run) => run.id === id)) continue;
      this.rows.delete(id);
      row.remove();
    }
    for (const run of listed) {
      const row = this.rows.get(run.id) ?? this.addRow(run.id);
      const [restore, beside, pin, remove] = row.querySelectorAll("button");
      row.style.setProperty("--colour", run.colour);
      row.ariaCurrent = run === playing[0];
      setText(restore, run.label);
      const final = run.recording.ended && run.recording.last;
      setText(row.querySelector(".gap"), final ? formatGap(final, context) : "…");
      const evaluations = row.querySelector(".evaluations");
      setText(evaluations, final?.evaluations ? formatNumber(final.evaluations, 0) : "");
      const actions = [
        [restore, "Restore"],
        [beside, "Play side by side with"],
        [pin, "Pin"],
        [remove, "Remove"],
      ];
      for (const [button, verb] of actions)
        button.title = button.ariaLabel = `${verb} ${run.label}`;
      beside.ariaPressed = run === playing[1];
      beside.disabled = run === playing[0] || !playing[0].listed;
      pin.ariaPressed = run.pinned;
    }
    this.root.hidden = !listed.length;
    setText(this.root.querySelector("b"), title);
    setText(this.root.querySelector(".gap-heading"), `Final gap (${context.unit})`);
    setText(this.root.querySelector(".caveat"), caveat);
    const hasSearch = listed.some((run) => run.recording.last?.evaluations);
    this.root.querySelector(".headings .evaluations").hidden = !hasSearch;
    // Scroll to the current run, but only when it or the layout has changed.
    const current = this.rows.get(playing[0].id);
    const scrollSignature = [playing[0].id, current?.offsetTop, this.list.clientHeight].join();
    if (current && scrollSignature !== this.scrollSignature)
      this.list.scrollTop = current.offsetTop + current.offsetHeight - this.list.clientHeight;
    this.scrollSignature = scrollSignature;
  }

  addRow(id) {
    const row = this.root.querySelector("template").content.firstElementChild.cloneNode(true);
    for (const button of row.querySelectorAll("button"))
      button.onclick = () => this.onAction(button.dataset.act, id);
    this.rows.set(id, row);
    this.list.append(row);
    return row;
  }
}
