import fc from 'fast-check';
import { holding, indexNames, namesPath, propertyTexts, searchIndex } from './name-search.js';
import { atOnce } from './steps.js';

function find(names: string[], search) {
  const index = atOnce(indexNames(names.map((name) => ({ name }))));
  const found = atOnce(searchIndex(index, typeof search === 'string' ? { name: search } : search));
  return { names: found.rows.map(({ name }) => name), approximate: found.approximate };
}

test('whole words come before parts of words, and the very letters first', () => {
  const names = ['ethane', 'Ethane', 'Ethane, chloro-', 'Crude ethane', 'Ethanethiol', 'Methane'];
  expect(find([...names, 'Ethene'].toReversed(), 'ethane')).toEqual({ names, approximate: false });
  expect(find(names, 'Ethane').names[0]).toBe('Ethane');
});

const NAMES = ['Electricity, at grid', 'Electricity, at grid, 2010', 'Steel', 'CFC-11', 'Tin'];

test.each([
  ['electrcity grid', ['Electricity, at grid', 'Electricity, at grid, 2010']],
  ['gird elecrticity 2010', ['Electricity, at grid, 2010']],
  ['electirc 2010', ['Electricity, at grid, 2010']],
  ['stele', ['Steel']],
  ['cfc_11', ['CFC-11']],
  ['cfc-12', []],
  ['electricity 2011', []],
  ['tan', []],
  ['%', []],
])('"%s" matches nothing as typed, and nearly %j', (typed, names) => {
  expect(find(NAMES, typed)).toEqual({ names, approximate: names.length > 0 });
});

test('a match in the name comes before one elsewhere, and filters forgive typos last', () => {
  const rest = ({ name }) => (name === 'Lime' ? 'Burnt in a rotary kiln' : '');
  const names = ['Lime', 'Oven, a kiln', 'Sand'];
  expect(find(names, { anywhere: { words: 'kiln', rest } }).names).toEqual([
    'Oven, a kiln',
    'Lime',
  ]);
  expect(find(names, { anywhere: { words: 'lime kiln', rest } }).names).toEqual(['Lime']);
  expect(find(names, { filters: [holding('rotray', rest)] })).toEqual({
    names: ['Lime'],
    approximate: true,
  });
});

test('any name finds itself first, and only names that hold its words', () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'abAé ,-(1'), minLength: 1 })
    .filter((text) => /\w/.test(text));
  fc.assert(
    fc.property(fc.array(name, { minLength: 1 }), (names) => {
      const found = find(names, names[0]);
      expect([found.names[0], found.approximate]).toEqual([names[0], false]);
      expect(found.names.every((one) => /1/.test(one) || !/1/.test(names[0]))).toBe(true);
    }),
    { seed: 5 },
  );
});

test('a long search pauses at least every hundred rows', () => {
  const index = atOnce(indexNames(Array.from({ length: 2000 }, (_, n) => ({ name: `row ${n}` }))));
  let read = 0;
  const steps = searchIndex(index, { filters: [() => ++read < 0] });
  for (let before = 0; !steps.next().done; before = read) expect(read - before).toBeLessThan(100);
  expect(read).toBe(4000);
});

test('nested properties have dotted paths', () => {
  expect(propertyTexts({ a: { b: [1, { c: 'x' }], d: null }, e: true })).toEqual([
    ['e', 'true'],
    ['a.b', '1'],
    ['a.b.c', 'x'],
  ]);
  expect(['B', 'a.b', 'a.c', 'bc'].map((key) => namesPath(key, 'a.b.c'))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
