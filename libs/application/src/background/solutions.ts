import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { unchecked } from '#application/access';
import { Cache } from '#application/platform';
import { Problem } from '#problem';
import { pack, unpack } from './packed.js';

const MOST_BYTES = 256 * 2 ** 20;
const MOST_ATTEMPTS = 3;

/** What workers have found: packed in the cache, and the most used also in memory. */
@Injectable()
export class Solutions {
  private readonly held = new LRUCache<string, object>({ maxSize: MOST_BYTES });

  constructor(private readonly cache: Cache) {}

  async put(key: string, value: object): Promise<void> {
    const bytes = pack(value);
    await this.cache.set(key, bytes);
    this.hold(key, value, bytes.length);
  }

  /** One value for each key. `solve` must `put` those at the indexes that it is given. */
  async obtain<Value extends object>(
    keys: readonly string[],
    solve: (missing: readonly number[]) => Promise<unknown>,
  ): Promise<Value[]> {
    const values = keys.map((key) => this.held.get(key));
    // A rebuild may clear the cache between a job's end and the reading of what it left.
    for (let attempt = 0; values.includes(undefined); attempt++) {
      // One at a time, or they would take every connection from the other requests.
      for (const [index, key] of keys.entries()) values[index] ??= await this.get(key);
      const missing = [...keys.keys()].filter((index) => !values[index]);
      if (missing.length === 0) break;
      if (attempt === MOST_ATTEMPTS) {
        const message =
          'What the workers solved is not in the cache. Check that they run the same release on ' +
          'the same database as this server, and ask again.';
        throw new Problem('unavailable', 'solution_lost', message);
      }
      // What is solved is shared by all, and checked where it is read.
      await unchecked(() => solve(missing));
    }
    return values as Value[];
  }

  private async get(key: string): Promise<object | undefined> {
    const held = this.held.get(key);
    if (held) return held;
    const bytes = await this.cache.get(key);
    return bytes && this.hold(key, unpack(bytes), bytes.length);
  }

  private hold(key: string, value: object, bytes: number): object {
    // One value past the bound is held alone, since it would otherwise be read for every call.
    this.held.set(key, value, { size: Math.min(bytes + key.length + 1000, MOST_BYTES) });
    return value;
  }
}
