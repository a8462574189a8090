import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { StreamableFile } from '@nestjs/common';

/** About 2 ms of work. A read takes several turns of its own, and waits for one of these in each. */
const CHARACTERS_A_TURN = 1 << 16;

/** A JSON reply whose `items` are made and written in short turns, so that others are served too. */
export function longList(reply: { readonly items: Iterable<object> }): StreamableFile {
  const stream = Readable.from(pieces(reply), { objectMode: false });
  return new StreamableFile(stream, { type: 'application/json; charset=utf-8' });
}

async function* pieces({ items, ...rest }: { items: Iterable<object> }): AsyncGenerator<Buffer> {
  let text = JSON.stringify({ ...rest, items: [] }).slice(0, -']}'.length);
  let separator = '';
  for (const item of items) {
    text += separator + JSON.stringify(item);
    separator = ',';
    if (text.length < CHARACTERS_A_TURN) continue;
    yield Buffer.from(text);
    text = '';
    await setImmediate();
  }
  yield Buffer.from(`${text}]}`);
}
