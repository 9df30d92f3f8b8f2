// The player's text. A context's `standard` is the reference cost that gaps are measured from: the
// optimum or a lower bound on it. It is null until it is known.
const formats = {};

export function formatNumber(value, decimals) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  formats[decimals] ??= new Intl.NumberFormat("en-US", { ...digits, signDisplay: "negative" });
  return formats[decimals].format(value);
}

// Returns a frame's gap to the optimum, short enough for the list of runs.
export function formatGap({ cost, feasible }, { standard: reference, decimals }) {
  if (!feasible) return "infeasible";
  if (!reference) return "…";
  const gap = Math.max(cost - reference.cost, 0);
  if (!reference.proven) return `≤ ${formatNumber(gap, decimals)}`;
  return gap <= reference.precision ? "optimal" : formatNumber(gap, decimals);
}

// Returns a frame's cost, and how it compares with the optimum. A search's first frame is named
// instead, so that it is not taken for a result.
export function formatHeadline({ cost, feasible, imbalance, iteration, evaluations }, context) {
  const { standard: reference, decimals, unit, powerUnit } = context;
  const amount = (value) => `${formatNumber(value, decimals)} ${unit}`.trim();
  const subject = iteration === 0 && evaluations > 0 ? "Random start" : amount(cost);
  if (!feasible) {
    const by = imbalance ? ` by ${Number(imbalance.toPrecision(2))} ${powerUnit}`.trimEnd() : "";
    return `${subject} · infeasible${by}, so it cannot be compared with the optimum`;
  }
  if (!reference) return `${subject} · feasible; the optimum is still being proven`;
  const gap = Math.max(cost - reference.cost, 0);
  if (!reference.proven)
    return `${subject} · at most ${amount(gap)} above the optimum, which is unproven`;
  if (gap <= reference.precision) return `${subject} · at ${reference.name}`;
  return `${subject} · ${amount(gap)} above ${reference.name}`;
}

// Returns a note if a recording leaves out some individuals or iterations, or else "".
export function describeSampling({ frames, last }) {
  const share = (shown, all) => `${formatNumber(shown, 0)} of ${formatNumber(all, 0)}`;
  const parts = [];
  if (last.members < last.population)
    parts.push(`${share(last.members, last.population)} individuals`);
  if (last.members > 0 && frames.length - 1 < last.iteration)
    parts.push(`${share(frames.length - 1, last.iteration)} iterations`);
  return parts.length ? `Showing ${parts.join(" and ")}; the search uses them all.` : "";
}

// Sets an element's text only if it differs, because every change makes the browser redo the
// layout.
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
