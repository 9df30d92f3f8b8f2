// A switch for each unit in each hour. A drag sets all that it crosses; arrow keys move about.
const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

export default class Switchboard {
  constructor(holder) {
    this.table = holder.querySelector("table");
    this.release = () => {
      if (this.painting === undefined) return;
      this.painting = undefined;
      this.report();
    };
    addEventListener("pointerup", this.release);
  }

  update({ units, rows, answered }) {
    const shape = JSON.stringify([units, rows[0].length]);
    if (shape !== this.shape) this.build(units, rows[0].length);
    // What the server has not seen yet is newer than what it sends.
    else if (this.painting !== undefined || (this.message && this.message !== answered)) return;
    Object.assign(this, { shape, message: null });
    this.cells.forEach((row, i) => row.forEach((cell, t) => this.set(cell, rows[i][t] === "1")));
  }

  build(units, hours) {
    this.table.replaceChildren();
    const times = Array.from({ length: hours }, (_, t) => t + 1);
    const top = this.table.insertRow();
    for (const textContent of ["Hour", ...times, ""]) add(top, "th", { textContent });
    this.cells = units.map(({ name, colour, rules, costs }, i) => {
      const row = this.table.insertRow();
      row.title = costs;
      row.style.setProperty("--unit", colour);
      add(row, "th", { textContent: name, scope: "row" });
      const cells = times.map((hour) => {
        const ariaLabel = `${name} in hour ${hour}`;
        const cell = add(row.insertCell(), "button", { ariaLabel, disabled: !rules, tabIndex: -1 });
        this.listen(cell, i, hour - 1);
        return cell;
      });
      add(row, "td", { textContent: rules || "must run" });
      return cells;
    });
    this.table.querySelector("button:enabled").tabIndex = 0;
  }

  listen(cell, i, t) {
    cell.onpointerdown = ({ pointerType, button }) => {
      if (pointerType !== "mouse" || button || cell.disabled) return;
      this.set(cell, (this.painting = cell.ariaPressed !== "true"));
    };
    cell.onpointerenter = () => {
      if (this.painting !== undefined && !cell.disabled) this.set(cell, this.painting);
    };
    cell.onclick = ({ pointerType }) => {
      if (pointerType === "mouse") return;
      this.set(cell, cell.ariaPressed !== "true");
      this.report();
    };
    cell.onkeydown = (event) => {
      const [down, along] = MOVES[event.key] ?? [];
      if (down === undefined) return;
      event.preventDefault();
      let row = i + down;
      while (this.cells[row]?.[t].disabled) row += down;
      this.cells[row]?.[t + along]?.focus();
    };
  }

  set(cell, on) {
    cell.ariaPressed = String(on);
  }

  report() {
    const rows = this.cells.map((row) => row.map((c) => Number(c.ariaPressed === "true")).join(""));
    this.message = Math.random().toString();
    this.send({ id: this.message, rows });
  }

  close() {
    removeEventListener("pointerup", this.release);
  }
}
