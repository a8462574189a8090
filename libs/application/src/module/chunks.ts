import { setImmediate } from 'node:timers/promises';

const CHUNK_BYTES = 2 ** 20;

/** Cuts content into pieces of `CHUNK_BYTES`, the last one shorter. Each overwrites the one before. */
export async function* inChunks(
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<Buffer> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  for await (const piece of content) {
    for (let taken = 0; taken < piece.length;) {
      const part = piece.subarray(taken, taken + CHUNK_BYTES - filled);
      chunk.set(part, filled);
      taken += part.length;
      filled += part.length;
      if (filled < CHUNK_BYTES) continue;
      yield chunk;
      filled = 0;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

/** Joins chunks into a buffer that has its `ArrayBuffer` to itself. Others run in between. */
export async function joinChunks(
  size: number,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<Buffer> {
  const whole = Buffer.alloc(size);
  let filled = 0;
  for await (const chunk of chunks) {
    if (filled > 0) await setImmediate();
    filled += chunk.copy(whole, filled);
  }
  return whole;
}
