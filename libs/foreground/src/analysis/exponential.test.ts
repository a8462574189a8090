import fc from 'fast-check';
import { exponential } from './exponential.js';

it('differs from Math.exp by rounding alone, within its table and beyond', () => {
  const anywhere = fc.integer({ min: -1e9, max: 1e9 }).map((each) => each / 1e8);
  fc.assert(
    fc.property(fc.oneof(anywhere, fc.double({ min: -10, max: 10, noNaN: true })), (x) => {
      expect(Math.abs(exponential(x) / Math.exp(x) - 1)).toBeLessThan(3 * Number.EPSILON);
    }),
    { seed: 8, numRuns: 2000, examples: [[8], [-8], [7.999999], [-7.999999], [1 / 64]] },
  );
});

it.each([0, 1000, -1000, NaN])('equals Math.exp at %d', (x) => {
  expect(exponential(x)).toBe(Math.exp(x));
});
