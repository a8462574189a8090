import fc from 'fast-check';
import { pack, unpack } from './packed.js';

const array = fc.oneof(fc.float64Array(), fc.int32Array(), fc.uint16Array(), fc.uint8Array());
const plain = ({ note, arrays }) => [note, arrays.map((one) => [one.constructor.name, ...one])];

test('arrays of any kind and length come back exactly, as views of the packed bytes', () => {
  const part = fc.tuple(array, fc.nat(3)).map(([whole, skipped]) => whole.subarray(skipped));
  const value = fc.record({ note: fc.string({ unit: 'binary' }), arrays: fc.array(part) });
  fc.assert(
    fc.property(value, (given) => {
      const packed = pack(given);
      const found = unpack(packed);
      expect(plain(found)).toEqual(plain(given));
      for (const one of found.arrays) expect(one.buffer).toBe(packed.buffer);
    }),
    { seed: 8 },
  );
});

test('an array of another kind is refused, not read as a different one', () => {
  expect(() => pack({ values: new Float32Array(2) })).toThrow(/Float32Array.*cannot be packed/);
});
