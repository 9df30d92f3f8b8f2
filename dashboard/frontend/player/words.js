// What a frame amounts to. `standard` is what costs are measured against, if that is known yet.
const formats = {};

export function figure(value, decimals) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  formats[decimals] ??= new Intl.NumberFormat("en-US", { ...digits, signDisplay: "negative" });
  return formats[decimals].format(value);
}

// For a list.
export function briefly({ cost, feasible }, { standard, decimals }) {
  if (!feasible) return "infeasible";
  if (!standard) return "…";
  const above = Math.max(cost - standard.cost, 0);
  if (!standard.proven) return `≤ ${figure(above, decimals)}`;
  return above <= standard.precision ? "optimal" : figure(above, decimals);
}

export function headline({ cost, feasible, imbalance }, { standard, decimals, unit, powerUnit }) {
  const amount = (value) => `${figure(value, decimals)} ${unit}`.trim();
  if (!feasible) {
    const by = imbalance ? ` by ${Number(imbalance.toPrecision(2))} ${powerUnit}`.trimEnd() : "";
    return `${amount(cost)} · infeasible${by}, so it cannot be ranked against the optimum`;
  }
  if (!standard) return `${amount(cost)} · feasible; the optimum is still being proven`;
  const above = Math.max(cost - standard.cost, 0);
  if (!standard.proven)
    return `${amount(cost)} · at most ${amount(above)} above the optimum, which is unproven`;
  return `${amount(cost)} · ${above <= standard.precision ? "at" : `${amount(above)} above`} ${standard.name}`;
}

// Says so if a recording leaves out members or iterations.
export function thinning({ frames, last }) {
  const of = (some, all, what) =>
    some < all ? [`${figure(some, 0)} of ${figure(all, 0)} ${what}`] : [];
  const parts = [
    ...of(last.members, last.population, "members"),
    ...of(frames.length - 1, last.members && last.iteration, "iterations"),
  ];
  return parts.length ? `Thinned to ${parts.join(" and ")}; the search uses them all.` : "";
}

// Writing the same text again would lay the page out again.
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
