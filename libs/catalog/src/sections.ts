import { Problem } from '#problem';

/*
 * A stored archive is the signature, the layout's version and the length of the directory (both
 * 32-bit), the directory (JSON: name to offset and length), then the sections. Numbers are
 * little-endian, and sections start at multiples of 8 so that typed arrays can view them in place.
 * A new section needs no new version, as long as its absence means that there is none of it.
 */
const SIGNATURE = 'PRONGARC';
const VERSION = 1;
const PREAMBLE = 16;
const LARGEST = 2 ** 31 - 1;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function toJson(value: unknown): Uint8Array {
  return encoder.encode(JSON.stringify(value));
}

export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function fromJson<T>(bytes: Uint8Array): T {
  return JSON.parse(fromUtf8(bytes)) as T;
}

function aligned(offset: number): number {
  return Math.ceil(offset / 8) * 8;
}

export function checkStoredSize(bytes: number): void {
  if (bytes <= LARGEST) return;
  const message = 'The file holds more than 2 GB of data once packed. Split it into several files.';
  throw new Problem('too_large', 'too_large', message);
}

export function packSections(sections: Readonly<Record<string, ArrayBufferView>>): Uint8Array {
  let size = 0;
  const placed = Object.entries(sections).map(([name, view]) => {
    const offset = size;
    size = aligned(size + view.byteLength);
    return { name, view, offset };
  });
  checkStoredSize(size);
  const directory = toJson(
    Object.fromEntries(placed.map(({ name, view, offset }) => [name, [offset, view.byteLength]])),
  );
  const start = aligned(PREAMBLE + directory.length);
  const bytes = new Uint8Array(start + size);
  bytes.set(encoder.encode(SIGNATURE));
  new Uint32Array(bytes.buffer, SIGNATURE.length, 2).set([VERSION, directory.length]);
  bytes.set(directory, PREAMBLE);
  for (const { view, offset } of placed) {
    bytes.set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), start + offset);
  }
  return bytes;
}

interface ColumnType<Column> {
  new (buffer: ArrayBufferLike, offset: number, length: number): Column;
  readonly BYTES_PER_ELEMENT: number;
}

export class Sections {
  readonly #bytes: Uint8Array;
  readonly #start: number;
  readonly #directory: Record<string, [offset: number, length: number]>;

  constructor(stored: Uint8Array) {
    const bytes = stored.byteOffset % 8 === 0 ? stored : new Uint8Array(stored);
    if (bytes.length < PREAMBLE || decoder.decode(bytes.subarray(0, 8)) !== SIGNATURE) {
      throw new Error('These bytes are not a stored archive.');
    }
    const [version, length = 0] = new Uint32Array(bytes.buffer, bytes.byteOffset + 8, 2);
    if (version !== VERSION) {
      const message = `A newer Pronghorn stored this data, in layout ${version}. Upgrade to read it.`;
      throw new Problem('unavailable', 'newer_format', message);
    }
    this.#bytes = bytes;
    this.#start = aligned(PREAMBLE + length);
    this.#directory = fromJson(bytes.subarray(PREAMBLE, PREAMBLE + length));
  }

  column<Column>(name: string, type: ColumnType<Column>): Column {
    const [offset, length] = this.#directory[name] ?? [0, 0];
    const start = this.#start + offset;
    if (start + length > this.#bytes.length) throw new Error('A stored archive is cut short.');
    const { buffer, byteOffset } = this.#bytes;
    return new type(buffer, byteOffset + start, length / type.BYTES_PER_ELEMENT);
  }

  bytes(name: string): Uint8Array {
    return this.column<Uint8Array>(name, Uint8Array);
  }

  /** Reads what a `DocumentColumn` wrote, one document at a time. */
  documents<T>(name: string): (index: number) => T | undefined {
    const text = this.bytes(name);
    const ends = this.column<Uint32Array>(`${name}.ends`, Uint32Array);
    return (index) => {
      const [start, end] = [ends[index - 1] ?? 0, ends[index] ?? 0];
      return end > start ? fromJson<T>(text.subarray(start, end)) : undefined;
    };
  }
}
