import { fromUtf8 } from './sections.js';
import type { Steps } from './steps.js';

const BYTES_A_STEP = 1 << 15;
const [QUOTE, BACKSLASH, COMMA] = [0x22, 0x5c, 0x2c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** Parses a list that `toJson` wrote, some items at a time, and gives what `make` makes of each. */
export function* listInSteps<Stored, Item = Stored>(
  bytes: Uint8Array,
  make: (stored: Stored, index: number) => Item,
  bytesAStep = BYTES_A_STEP,
): Steps<Item[]> {
  const items: Item[] = [];
  for (let start = 1; start < bytes.length;) {
    const end = endOfItems(bytes, start, start + bytesAStep);
    const some = JSON.parse(`[${fromUtf8(bytes.subarray(start, end))}]`) as Stored[];
    for (const stored of some) items.push(make(stored, items.length));
    start = end + 1;
    yield;
  }
  return items;
}

/** The first comma between items from `least` on, or else the list's closing bracket. */
function endOfItems(bytes: Uint8Array, start: number, least: number): number {
  for (let at = start, depth = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      while (++at < bytes.length && bytes[at] !== QUOTE) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++;
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    else if (byte === COMMA && depth === 0 && at >= least) return at;
  }
  return bytes.length - 1;
}
