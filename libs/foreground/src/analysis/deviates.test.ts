import fc from 'fast-check';
import { Deviates, uncertaintyOf } from './deviates.js';
import { summarize } from './statistics.js';

const RUNS = 100_000;
const drawn = (distribution, value = 2, name = 'x', seed = 1) => {
  const deviates = new Deviates([{ distribution, value, name }], { seed, generator: 'ziggurat' });
  const all = new Float64Array(RUNS);
  for (let run = 0; run < RUNS; run++) deviates.draw(run, all.subarray(run, run + 1));
  return all;
};
const sigma = Math.log(1.5);

it.each([
  // The distribution; the deviate's mean and variance; its 97.5th percentile.
  [{ kind: 'normal', sd: 3 }, 0, 9, 3 * 1.959964],
  [{ kind: 'uniform', min: 1, max: 5 }, 1, 16 / 12, 2.9],
  [{ kind: 'uniform', min: 0.5, max: 1.5, relative: true }, 0, 1 / 12, 0.475],
  [{ kind: 'triangular', min: 1, max: 5 }, 2 / 3, 13 / 18, 3 - Math.sqrt(0.025 * 12)],
  [{ kind: 'triangular', min: -1, max: 2 }, -1, 0.5, 3 * Math.sqrt(0.975) - 3],
  [
    { kind: 'lognormal', gsd: 1.5 },
    Math.exp(sigma ** 2 / 2) - 1,
    Math.expm1(sigma ** 2) * Math.exp(sigma ** 2),
    Math.exp(1.959964 * sigma) - 1,
  ],
])('draws %j with its own moments and tail', (distribution, mean, variance, high) => {
  const summary = summarize(drawn(distribution));
  const sd = Math.sqrt(variance);
  expect(Math.abs(summary.mean - mean)).toBeLessThan((4 * sd) / Math.sqrt(RUNS));
  expect(Math.abs(summary.sd / sd - 1)).toBeLessThan(0.015);
  expect(Math.abs(summary.percentiles.at(-1).value - high)).toBeLessThan(0.06 * sd);
  const { below, bins, above } = summary.histogram;
  expect(bins.reduce((sum, { count }) => sum + count, below + above)).toBe(RUNS);
});

it('draws independently for each name, seed and run', () => {
  const normal = { kind: 'normal', sd: 1 };
  const first = drawn(normal);
  const correlation = (other) =>
    other.reduce((sum, each, run) => sum + each * first[run], 0) / RUNS;
  expect(Math.abs(correlation(first.subarray(1)))).toBeLessThan(4 / Math.sqrt(RUNS));
  const other = fc.tuple(fc.constantFrom('x', 'y', 'x1'), fc.integer({ min: 0, max: 9 }));
  fc.assert(
    fc.property(other, ([name, seed]) => {
      const expected = name === 'x' && seed === 1 ? 1 : 0;
      const found = correlation(drawn(normal, 2, name, seed));
      expect(Math.abs(found - expected)).toBeLessThan(5 / Math.sqrt(RUNS));
    }),
    { seed: 8, numRuns: 10 },
  );
});

it('takes a lognormal from a pedigree, unless a distribution is stated', () => {
  const quality = {
    reliability: 2,
    completeness: 3,
    temporal: 4,
    geographical: 5,
    technological: 5,
  };
  expect(Math.log(uncertaintyOf({ quality }).gsd) ** 2).toBeCloseTo(0.1312, 12);
  const uncertainty = { kind: 'normal', sd: 1 };
  expect(uncertaintyOf({ quality, uncertainty })).toBe(uncertainty);
  expect(uncertaintyOf({ quality: 4 })).toBeUndefined();
});

// Saved simulations reproduce only while these stay as they are.
it.each([
  ['ziggurat', [-81.58225656301235, 8855.23606190973, 100073.77155681606, 66676.80973403476]],
  [undefined, [-285.34401430236187, 8704.998599042596, 100073.77155681606, 66676.80973403476]],
])('keeps the draws of the generator %s', (generator, expected) => {
  const values = [
    { kind: 'normal', sd: 1 },
    { kind: 'lognormal', gsd: 1.5 },
    { kind: 'uniform', min: 1, max: 5 },
    { kind: 'triangular', min: 1, max: 5 },
  ].map((distribution, at) => ({ distribution, value: 2, name: `x${at}` }));
  const deviates = new Deviates(values, { seed: 1, generator });
  const [one, sums] = [new Float64Array(4), [0, 0, 0, 0]];
  for (let run = 0; run < RUNS; run++) {
    deviates.draw(run, one);
    one.forEach((deviate, at) => (sums[at] += deviate));
  }
  expect(sums).toEqual(expected.map((sum) => expect.closeTo(sum, 6)));
});
