import fc from 'fast-check';
import { toJson } from './sections.js';
import { atOnce } from './steps.js';
import { listInSteps } from './stored-list.js';

it('parses a list as a whole parse would, wherever the steps end', () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\,[]{}aé€😀\uFEFF') });
  const item = fc.oneof(text, fc.array(text), fc.dictionary(text, fc.array(text)), fc.jsonValue());
  fc.assert(
    fc.property(fc.array(item), fc.nat(40), (list, bytesAStep) => {
      const parsed = atOnce(listInSteps(toJson(list), (each, at) => [at, each], bytesAStep));
      expect(parsed).toEqual([...JSON.parse(JSON.stringify(list)).entries()]);
    }),
    { seed: 8, numRuns: 300 },
  );
});

it('pauses after each part', () => {
  expect([...listInSteps(toJson(['aa', 'bb', 'cc', 'dd']), String, 6)]).toHaveLength(2);
});
