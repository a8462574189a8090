const STEPS = 32;
const REACH = 8;
const MIDDLE = STEPS * REACH;
const POWERS = new Float64Array(2 * MIDDLE + 1).map((_, at) => Math.exp((at - MIDDLE) / STEPS));

/** `Math.exp` but for the last bits, in about half its time: a table, and a series for the rest. */
export function exponential(x: number): number {
  if (!(Math.abs(x) < REACH)) return Math.exp(x);
  const at = (x * STEPS + (MIDDLE + 0.5)) | 0;
  const r = x - (at - MIDDLE) / STEPS;
  const series = 1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720)))));
  return POWERS[at]! * (1 + r * series);
}
