import { DefaultDeserializer, DefaultSerializer } from 'node:v8';

/** A stored array names its kind by its place here. */
const KINDS = [Float64Array, Int32Array, Uint16Array, Uint8Array] as const;
const ALIGNMENT = 8;

const aligned = (size: number): number => Math.ceil(size / ALIGNMENT) * ALIGNMENT;

/**
 * V8's binary form, with the typed arrays set apart at offsets where they can be viewed in place.
 * V8 alone would copy them when it reads, which for a large matrix holds up every other request.
 * The layout is the size of the arrays as a double, the arrays, and the rest of the value.
 */
export function pack(value: object): Buffer {
  const packer = new Packer();
  packer.writeHeader();
  packer.writeValue(value);
  const rest = packer.releaseBuffer();
  const packed = Buffer.alloc(packer.end + rest.length);
  packed.writeDoubleLE(packer.end);
  for (const [offset, bytes] of packer.arrays) packed.set(bytes, offset);
  packed.set(rest, packer.end);
  return packed;
}

/** The value's arrays are views of `packed`, which must start its `ArrayBuffer`. */
export function unpack(packed: Buffer): object {
  const unpacker = new Unpacker(packed);
  unpacker.readHeader();
  return unpacker.readValue() as object;
}

class Packer extends DefaultSerializer {
  readonly arrays = new Map<number, Uint8Array>();
  end = ALIGNMENT;

  _writeHostObject(array: ArrayBufferView): void {
    const tag = Object.prototype.toString.call(array);
    const kind = KINDS.findIndex(({ name }) => tag === `[object ${name}]`);
    if (kind < 0) throw new Error(`${tag} cannot be packed.`);
    this.writeUint32(kind);
    this.writeDouble(this.end);
    this.writeDouble(array.byteLength);
    if (array.byteLength === 0) return;
    this.arrays.set(this.end, new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    this.end += aligned(array.byteLength);
  }
}

class Unpacker extends DefaultDeserializer {
  constructor(private readonly packed: Buffer) {
    super(packed.subarray(packed.readDoubleLE()));
  }

  _readHostObject(): ArrayBufferView {
    const Kind = KINDS[this.readUint32()]!;
    const offset = this.packed.byteOffset + this.readDouble();
    const length = this.readDouble() / Kind.BYTES_PER_ELEMENT;
    return new Kind(this.packed.buffer as ArrayBuffer, offset, length);
  }
}
