// The list of runs, which is also the convergence chart's legend.
import { briefly, write } from "./words.js";

export class RunList {
  // `act` is given an action and a run's id.
  constructor(holder, act) {
    Object.assign(this, { holder, act, list: holder.querySelector("ul"), rows: new Map() });
  }

  // Rows are kept from one showing to the next, so that the focus is too.
  show(runs, playing, title, stage) {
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
      write(restore, run.label);
      write(
        row.querySelector(".gap"),
        run.tape.ended && run.tape.last ? briefly(run.tape.last, stage) : "…",
      );
      const names = [
        [restore, "Restore"],
        [beside, "Play side by side with"],
        [pin, "Pin"],
        [remove, "Remove"],
      ];
      for (const [button, verb] of names) button.title = button.ariaLabel = `${verb} ${run.label}`;
      beside.ariaPressed = run === playing[1];
      beside.disabled = run === playing[0] || !playing[0].listed;
      pin.ariaPressed = run.pinned;
    }
    this.holder.hidden = !listed.length;
    write(this.holder.querySelector("b"), title);
    write(this.holder.querySelector(".measure"), `End, ${stage.unit} above the optimum`);
    const current = this.rows.get(playing[0].id);
    const place = [playing[0].id, current?.offsetTop, this.list.clientHeight].join();
    if (current && place !== this.place)
      this.list.scrollTop = current.offsetTop + current.offsetHeight - this.list.clientHeight;
    this.place = place;
  }

  addRow(id) {
    const row = this.holder.querySelector("template").content.firstElementChild.cloneNode(true);
    for (const button of row.querySelectorAll("button"))
      button.onclick = () => this.act(button.dataset.act, id);
    this.rows.set(id, row);
    this.list.append(row);
    return row;
  }
}
