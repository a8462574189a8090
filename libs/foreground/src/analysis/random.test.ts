import { mix, polarNormal, zigguratNormal } from './random.js';

// The share of the standard normal distribution that lies above each bound.
const ABOVE = [
  [0, 0.5],
  [0.25, 0.4012936743],
  [0.5, 0.3085375387],
  [1, 0.1586552539],
  [1.5, 0.06680720127],
  [2, 0.02275013195],
  [2.5, 0.006209665326],
  [3, 0.001349898032],
  [3.5, 2.32629079e-4],
  [4, 3.167124183e-5],
  [4.5, 3.397673125e-6],
];
const DRAWS = 4_000_000;
/** Chi-squared with 21 degrees of freedom passes it once in a thousand times. */
const CRITICAL = 46.8;

it.each([zigguratNormal, polarNormal])('%p is normal far into both tails', (normal) => {
  const bounds = ABOVE.map(([bound]) => bound);
  const counts = [bounds.map(() => 0), bounds.map(() => 0)];
  for (let run = 0; run < DRAWS; run++) {
    const x = normal(mix(run), 8);
    let band = 0;
    while (Math.abs(x) >= bounds[band + 1]) band++;
    counts[Number(x < 0)][band]++;
  }
  const terms = counts.flatMap((side) =>
    side.map((count, band) => {
      const expected = DRAWS * (ABOVE[band][1] - (ABOVE[band + 1]?.[1] ?? 0));
      return (count - expected) ** 2 / expected;
    }),
  );
  expect(terms.reduce((sum, each) => sum + each)).toBeLessThan(CRITICAL);
});
