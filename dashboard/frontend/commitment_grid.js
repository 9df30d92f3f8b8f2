// A grid for unit commitment by hand, with an on/off button for each unit in each hour. Dragging
// sets every button that the pointer crosses, and the arrow keys move the focus.
const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

const isOn = (cell) => cell.ariaPressed === "true";

function appendElement(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

export default class CommitmentGrid {
  constructor(root) {
    this.table = root.querySelector("table");
    this.dragValue = undefined; // During a drag, whether it switches units on or off.
    this.endDrag = () => {
      if (this.dragValue === undefined) return;
      this.dragValue = undefined;
      this.sendRows();
    };
    addEventListener("pointerup", this.endDrag);
  }

  // Each of `rows` is a unit's hours as text, such as "0110".
  update({ units, rows, handledMessageId }) {
    const signature = JSON.stringify([units, rows[0].length]);
    const hasNewerEdits =
      this.dragValue !== undefined || (this.messageId && this.messageId !== handledMessageId);
    if (signature !== this.signature) this.build(units, rows[0].length);
    else if (hasNewerEdits) return;
    Object.assign(this, { signature, messageId: null });
    this.cells.forEach((row, i) => row.forEach((cell, t) => this.set(cell, rows[i][t] === "1")));
  }

  build(units, hours) {
    this.table.replaceChildren();
    const hourNumbers = Array.from({ length: hours }, (_, t) => t + 1);
    const heading = this.table.insertRow();
    for (const textContent of ["Hour", ...hourNumbers, ""])
      appendElement(heading, "th", { textContent });
    this.cells = units.map(({ name, colour, rules, costs }, i) => {
      const row = this.table.insertRow();
      row.title = costs;
      row.style.setProperty("--unit", colour);
      appendElement(row, "th", { textContent: name, scope: "row" });
      const cells = hourNumbers.map((hour) => {
        const ariaLabel = `${name} in hour ${hour}`;
        const cell = appendElement(row.insertCell(), "button", {
          ariaLabel,
          disabled: !rules,
          tabIndex: -1,
        });
        this.listen(cell, i, hour - 1);
        return cell;
      });
      appendElement(row, "td", { textContent: rules || "must run" });
      return cells;
    });
    this.table.querySelector("button:enabled").tabIndex = 0;
  }

  // Handles the mouse, touch and keys for the button of unit `i` in hour `t`.
  listen(cell, i, t) {
    cell.onpointerdown = ({ pointerType, button }) => {
      if (pointerType !== "mouse" || button || cell.disabled) return;
      this.dragValue = !isOn(cell);
      this.set(cell, this.dragValue);
    };
    cell.onpointerenter = () => {
      if (this.dragValue !== undefined && !cell.disabled) this.set(cell, this.dragValue);
    };
    cell.onclick = ({ pointerType }) => {
      if (pointerType === "mouse") return;
      this.set(cell, !isOn(cell));
      this.sendRows();
    };
    cell.onkeydown = (event) => {
      const [rowStep, hourStep] = MOVES[event.key] ?? [];
      if (rowStep === undefined) return;
      event.preventDefault();
      let row = i + rowStep;
      while (this.cells[row]?.[t].disabled) row += rowStep;
      this.cells[row]?.[t + hourStep]?.focus();
    };
  }

  set(cell, on) {
    cell.ariaPressed = String(on);
  }

  sendRows() {
    const rows = this.cells.map((row) => row.map((cell) => (isOn(cell) ? "1" : "0")).join(""));
    this.messageId = Math.random().toString();
    this.send({ id: this.messageId, rows });
  }

  close() {
    removeEventListener("pointerup", this.endDrag);
  }
}
