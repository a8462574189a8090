import fc from 'fast-check';
import { ArchiveBuilder } from './archive-builder.js';
import { archiveOf, viewOf } from './archive-view.js';
import { indexNames, searchIndex } from './name-search.js';
import { atOnce } from './steps.js';
import { openArchive } from './stored-archive.js';
import { checkSuccession } from './succession.js';

const entity = (uuid, ref = uuid) => ({ uuid, ref, name: uuid, properties: {} });
const quantities = ['kg', 'm3', 'MJ'].map((unit) => ({ ...entity(unit), unit }));
const flow = (uuid, quantity = 'kg', amounts = {}) => ({
  ...entity(uuid),
  quantity,
  compartment: [],
  amounts,
});
const process = (uuid, exchanges = [], ref = uuid) => ({
  ...entity(uuid, ref),
  location: null,
  exchanges,
});
const archive = (flows, processes = []) => archiveOf({ quantities, flows, processes });
const view = (...archives) => viewOf({ origin: 'works', version: archives.length }, archives);
const burns = [{ flow: 'gas', direction: 'Input', value: 1 }];

test('exchanges come back from the stored form exactly as they went in', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  const exchange = fc.record(
    {
      flow: fc.constantFrom('gas', 'oil'),
      direction: fc.constantFrom('Input', 'Output'),
      value: finite,
      isReference: fc.constant(true),
      provider: fc.constantFrom('p0', 'p3', 'elsewhere'),
      allocated: fc.record({ 'Output:oil': finite.map((value) => value + 0) }),
      properties: fc.record({ comment: fc.string({ unit: 'binary' }) }),
    },
    { requiredKeys: ['flow', 'direction'] },
  );
  fc.assert(
    fc.property(fc.array(fc.array(exchange, { maxLength: 40, size: 'max' })), (lists) => {
      const stored = archive(
        [flow('oil'), flow('gas')],
        lists.map((list, n) => process(`p${n}`, list)),
      );
      expect(lists.map((_, index) => stored.exchanges(index))).toEqual(lists);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('a stored form opens at any alignment, unless it is newer or cut short', () => {
  const builder = new ArchiveBuilder();
  builder.addFlow(flow('gas', null));
  builder.addProcess(process('boiler'), burns);
  const { bytes } = builder.finish();
  expect(openArchive(new Uint8Array([0, ...bytes]).subarray(1)).exchanges(0)).toEqual(burns);
  expect(() => openArchive(bytes.subarray(0, -8))).toThrow('cut short');
  expect(() => openArchive(bytes.with(8, 2))).toThrow('A newer Pronghorn');
});

describe('an origin of several archives', () => {
  test('a flow keeps its earlier properties only while its reference quantity stays', () => {
    const first = archive([flow('gas', 'm3', { MJ: 36 })]);
    expect(view(first, archive([flow('gas', 'm3', { kg: 0.8 })])).flow('gas').amounts).toEqual({
      MJ: 36,
      kg: 0.8,
    });
    expect(view(first, archive([flow('gas', 'kg')])).flow('gas').amounts).toEqual({});
  });

  test('every ref still leads to its own entity when a later one takes it', () => {
    const both = view(
      archive([], [process('old', [], '1')]),
      archive([], [process('new', [], '1')]),
    );
    expect(both.processes.map(({ ref }) => both.process(ref).uuid)).toEqual(['old', 'new']);
  });

  test("a flow's unit may change only with every process that exchanges it", () => {
    const earlier = view(archive([flow('gas', 'm3')], [process('boiler', burns)]));
    expect(() => checkSuccession(earlier, archive([flow('gas')]))).toThrow(
      /flow "gas" in "kg".*"m3"/,
    );
    expect(
      checkSuccession(earlier, archive([flow('gas')], [process('boiler', burns)])),
    ).toMatchObject([{ replaced: { processes: 1, flows: 1 } }]);
  });
});

test('a search gives the whole name first, then starts, phrases and scattered words', () => {
  const ranked = [
    'Steel  Sheet',
    'steel sheet, rolled',
    'Galvanized steel sheet',
    'A sheet of stéel',
  ];
  const entities = [...ranked, 'Steel bar'].toReversed().map((name) => entity(name));
  const { rows } = atOnce(searchIndex(atOnce(indexNames(entities)), { name: ' steel SHEET' }));
  expect(rows.map(({ name }) => name)).toEqual(ranked);
});

test('an entity that a later file only refers to stays as it was', () => {
  const mass = { uuid: 'm', ref: 'm', name: 'Mass', unit: 'kg', properties: {} };
  const flow = { uuid: 'f', ref: 'f', name: 'Methane', quantity: 'm', amounts: {}, properties: {} };
  const properties = { referenceOnly: true };
  const view = viewOf({ origin: 'works', version: 2 }, [
    archiveOf({
      quantities: [{ ...mass, units: { g: 1000 } }],
      flows: [{ ...flow, compartment: ['air'], cas: '74-82-8' }],
    }),
    archiveOf({
      quantities: [{ ...mass, properties }],
      flows: [{ ...flow, compartment: [], properties }],
    }),
  ]);
  expect([view.quantity('m').units, view.flow('f').cas, view.flow('f').compartment]).toEqual([
    { g: 1000 },
    '74-82-8',
    ['air'],
  ]);
});

test('a process keeps its place in a view, and has the exchanges of the last file with it', () => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  const files = fc.array(fc.shuffledSubarray(names), { minLength: 1, maxLength: 4 });
  const burning = (file, name) => [{ ...burns[0], value: 10 * file + names.indexOf(name) + 1 }];
  const archiveAt = (held, file) =>
    archive(
      [flow('gas')],
      held.map((name) => process(name, burning(file, name))),
    );
  fc.assert(
    fc.property(files, (lists) => {
      const merged = view(...lists.map(archiveAt));
      const order = [...new Set(lists.flat())];
      expect(merged.processes.map(({ uuid }) => uuid)).toEqual(order);
      for (const name of names) {
        const last = lists.findLastIndex((held) => held.includes(name));
        expect(merged.processIndex(name)).toBe(last < 0 ? undefined : order.indexOf(name));
        expect(merged.exchanges(name)).toEqual(last < 0 ? [] : burning(last, name));
      }
    }),
    { seed: 41 },
  );
});
