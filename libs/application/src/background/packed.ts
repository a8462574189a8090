import { DefaultDeserializer, DefaultSerializer } from 'node:v8';
import { packSections, Sections } from '#catalog';

/** A stored array names its kind by its place here. */
const KINDS = [Float64Array, Int32Array, Uint16Array, Uint8Array] as const;

/**
 * V8's binary form, with each typed array in a numbered section where it can be viewed in place.
 * V8 alone would copy them when it reads, which for a large matrix holds up every other request.
 */
export function pack(value: object): Uint8Array {
  const packer = new Packer();
  packer.writeHeader();
  packer.writeValue(value);
  return packSections({
    ...Object.fromEntries(packer.arrays.entries()),
    value: packer.releaseBuffer(),
  });
}

/** The value's arrays are views of `packed`. */
export function unpack(packed: Uint8Array): object {
  const unpacker = new Unpacker(new Sections(packed));
  unpacker.readHeader();
  return unpacker.readValue() as object;
}

class Packer extends DefaultSerializer {
  readonly arrays: ArrayBufferView[] = [];

  _writeHostObject(array: ArrayBufferView): void {
    const tag = Object.prototype.toString.call(array);
    const kind = KINDS.findIndex(({ name }) => tag === `[object ${name}]`);
    if (kind < 0) throw new Error(`${tag} cannot be packed.`);
    this.writeUint32(kind);
    this.writeUint32(this.arrays.push(array) - 1);
  }
}

class Unpacker extends DefaultDeserializer {
  constructor(private readonly sections: Sections) {
    super(sections.bytes('value'));
  }

  _readHostObject(): ArrayBufferView {
    const kind = KINDS[this.readUint32()]!;
    return this.sections.column<ArrayBufferView>(String(this.readUint32()), kind);
  }
}
