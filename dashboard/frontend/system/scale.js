// Round steps and tick marks, for axes and sliders.

// Returns the smallest number from 1, 2, 5, 10, 20 and so on that is at least `rough`.
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough || 1));
  return Number(([1, 2, 5, 10].find((m) => m * power >= rough) * power).toPrecision(1));
}

// Returns about `count` round values from `low` to `high`.
export function ticks([low, high], count) {
  const step = roundStep((high - low) / Math.max(count, 1));
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(12)));
}

// Widens a span by a share of its length at each end. One of no length gets a length.
export function padded([low, high], before, after = before) {
  const length = Math.max(high - low, Math.abs(high) * 1e-6) || 1;
  return [low - before * length, high + after * length];
}

export function extent(values) {
  return values.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [Infinity, -Infinity],
  );
}

const NUMBER_FORMAT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 10 });

export const formatNumber = (value) => NUMBER_FORMAT.format(value).replace("-", "−");
