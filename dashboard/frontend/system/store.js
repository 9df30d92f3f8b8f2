// What the System page's three components share: the case from the server, the changes that the
// server has not yet made to it, and the optimum with those changes. See system/live_view.py.
import { Previewer } from "../previewer.js";

const STALE_MS = 250;
const RETRY_MS = 1000;
const RESEND_MS = 3000;
const WAITING = { headline: "Finding the optimum…" };
const UNREACHABLE = {
  headline: "No optimum",
  errors: ["The server has not answered. Trying again…"],
};

// Returns a unit with a change to its limits, zones or cost coefficients made.
function applyChange(unit, { table, unit: id, row, cells }) {
  if (id !== unit.id || table === "losses") return unit;
  if (table === "zones") {
    const zones = [...unit.zones];
    zones[row] = [cells.start ?? zones[row][0], cells.end ?? zones[row][1]];
    return { ...unit, zones };
  }
  const { pmin = unit.pmin, pmax = unit.pmax, ...coefficients } = cells;
  const curves = unit.curves.map((curve, k) =>
    k === (row ?? 0) ? { ...curve, ...coefficients } : curve,
  );
  return { ...unit, pmin, pmax, curves };
}

class Store {
  constructor() {
    this.views = new Set();
    this.previewer = new Previewer((answer, changes) => this.receive(answer, changes));
    this.reset();
  }

  reset() {
    this.previewer.cancel();
    this.stopWaiting();
    clearTimeout(this.resendTimer);
    this.data = null;
    this.pending = []; // The actions that were sent, until the server has handled them.
    this.held = null; // The change that a handle is making, until it is released.
    this.answer = null; // The latest preview.
  }

  // Takes what the page has just drawn. `send` sends a message to the page.
  update(data, send) {
    const handled = this.pending.findIndex(({ id }) => id === data.handledActionId) + 1;
    const isNewCase = data.address.name !== this.data?.address.name;
    this.pending = this.pending.slice(handled);
    Object.assign(this, { data, send });
    if (isNewCase) this.previewer.cancel();
    // The last preview still holds if the new case is the one that it was a preview of.
    if (isNewCase && !handled && !this.changes.length) this.answer = null;
    if (isNewCase || handled || data.status) this.ask();
    else this.redraw();
  }

  get changes() {
    return [...this.pending.map(({ change }) => change), this.held].filter(Boolean);
  }

  get status() {
    return this.answer?.status ?? this.data.status ?? WAITING;
  }

  get shapes() {
    return { ...this.data.shapes, ...this.answer?.shapes };
  }

  // The units as they are being dragged. Their curves follow when the server has sampled them.
  get units() {
    const changes = this.changes;
    return this.data.units.map((unit) => {
      const previewed = this.answer?.units.find(({ id }) => id === unit.id) ?? unit;
      const { shape, beyondRamps, formula } = previewed;
      return changes.reduce(applyChange, { ...unit, shape, beyondRamps, formula });
    });
  }

  // Returns the latest value that an action not yet handled gives to something, if any does.
  latest(read) {
    const actions = [...this.pending, { change: this.held }];
    return actions.map(read).findLast((value) => value !== undefined);
  }

  showPenaltyFactors(areShown) {
    if (areShown === this.showsPenaltyFactors) return;
    this.showsPenaltyFactors = areShown;
    this.redraw();
  }

  hold(change) {
    this.held = change;
    this.ask();
  }

  // Keeps the held change, which becomes one edit.
  release() {
    const change = this.held;
    this.held = null;
    if (change) this.act({ change });
  }

  cancel() {
    if (!this.held) return;
    this.held = null;
    this.previewer.cancel();
    this.ask();
  }

  // A busy server sees only the last of several messages, so each repeats the unhandled actions.
  act(action) {
    this.pending.push({ id: Math.random().toString(), ...action });
    this.sendPending();
    this.redraw();
  }

  sendPending() {
    clearTimeout(this.resendTimer);
    if (!this.pending.length) return;
    this.send([...this.pending]);
    this.resendTimer = setTimeout(() => this.sendPending(), RESEND_MS);
  }

  // Asks for a preview, unless the page's own status is that of the case as it is shown.
  ask() {
    const changes = this.changes;
    if (!changes.length && this.data.status) {
      this.previewer.cancel();
      this.answer = null;
      this.stopWaiting();
    } else {
      this.asked = changes;
      this.previewer.request(this.data.address, changes);
      this.startWaiting();
    }
    this.redraw();
  }

  receive(answer, changes) {
    if (answer) {
      this.answer = answer;
      this.stopWaiting();
      if (changes !== this.asked) this.startWaiting();
    } else {
      // One failure is usual, when the page has just been drawn again under a new address.
      if (this.hasFailed) this.answer = { units: [], shapes: {}, status: UNREACHABLE };
      this.retryTimer ??= setTimeout(() => {
        Object.assign(this, { retryTimer: null, hasFailed: true });
        this.ask();
      }, RETRY_MS);
    }
    this.redraw();
  }

  // Figures that fall behind the handle are marked, so that they do not pass for the present ones.
  startWaiting() {
    this.staleTimer ??= setTimeout(() => {
      this.isStale = true;
      this.redraw();
    }, STALE_MS);
  }

  stopWaiting() {
    clearTimeout(this.staleTimer);
    clearTimeout(this.retryTimer);
    Object.assign(this, { staleTimer: null, retryTimer: null, isStale: false, hasFailed: false });
  }

  // Has each view draw itself, once in a frame.
  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.data) for (const view of this.views) view.draw();
    });
  }
}

// It is on the window because a module that failed to load is imported again under another address.
export const store = (window.edlabSystemStore ??= new Store());
