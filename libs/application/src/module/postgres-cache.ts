import { createHash } from 'node:crypto';
import type { DataSource, EntityManager } from 'typeorm';
import { Cache } from '#application/platform';
import { inChunks, joinChunks } from './chunks.js';

const DAYS_UNUSED = 30;
const MOST_BYTES = 10e9;

interface Measure {
  readonly size: number;
  readonly chunks: number;
}

const MEASURE = `SELECT coalesce(sum(length(bytes)), 0)::float8 AS size, count(bytes)::int AS chunks
  FROM cache_entries LEFT JOIN cache_chunks USING (key_digest)
  WHERE key_digest = $1 GROUP BY key_digest`;

export class PostgresCache extends Cache {
  constructor(private readonly source: DataSource) {
    super();
  }

  async get(key: string): Promise<Buffer | undefined> {
    const digest = digestOf(key);
    const [entry] = await this.source.query<(Measure & { bytes: Buffer | null })[]>(
      `WITH used AS (
         UPDATE cache_entries SET used_on = current_date
         WHERE key_digest = $1 AND used_on < current_date
       )
       SELECT entry.*, (SELECT bytes FROM cache_chunks WHERE key_digest = $1 AND chunks = 1)
       FROM (${MEASURE}) AS entry`,
      [digest],
    );
    if (!entry) return undefined;
    if (entry.chunks > 1) return this.getInChunks(digest);
    return joinChunks(entry.size, entry.bytes ? [entry.bytes] : []);
  }

  async set(key: string, value: Uint8Array): Promise<void> {
    const digest = digestOf(key);
    await this.source.transaction(async (store) => {
      // The entry's row lock makes writers of one key take turns.
      await store.query(
        `INSERT INTO cache_entries VALUES ($1)
         ON CONFLICT (key_digest) DO UPDATE SET used_on = current_date`,
        [digest],
      );
      await store.query('DELETE FROM cache_chunks WHERE key_digest = $1', [digest]);
      let position = 0;
      for await (const chunk of inChunks([value])) {
        await store.query('INSERT INTO cache_chunks VALUES ($1, $2, $3)', [
          digest,
          position++,
          chunk,
        ]);
      }
    });
  }

  async clear(): Promise<void> {
    await this.source.query('DELETE FROM cache_entries');
  }

  /** Removes what has long gone unread, and past the bound the least lately read, largest last. */
  async sweep(mostBytes = MOST_BYTES): Promise<void> {
    await this.source.query(
      `DELETE FROM cache_entries WHERE used_on < current_date - ${DAYS_UNUSED} OR key_digest IN (
         SELECT key_digest FROM (
           SELECT key_digest, sum(sum(length(bytes)))
             OVER (ORDER BY used_on DESC, sum(length(bytes)) DESC, key_digest) AS held
           FROM cache_entries JOIN cache_chunks USING (key_digest) GROUP BY key_digest, used_on
         ) AS running WHERE held > $1
       )`,
      [mostBytes],
    );
  }

  /** One snapshot never mixes the chunks of two values. One query a chunk lets others between. */
  private getInChunks(digest: string): Promise<Buffer | undefined> {
    return this.source.transaction('REPEATABLE READ', async (store) => {
      const [entry] = await store.query<Measure[]>(MEASURE, [digest]);
      return entry && joinChunks(entry.size, chunksOf(store, digest, entry.chunks));
    });
  }
}

async function* chunksOf(
  store: EntityManager,
  digest: string,
  count: number,
): AsyncGenerator<Buffer> {
  for (let position = 0; position < count; position++) {
    const [{ bytes }] = await store.query<[{ bytes: Buffer }]>(
      'SELECT bytes FROM cache_chunks WHERE key_digest = $1 AND position = $2',
      [digest, position],
    );
    yield bytes;
  }
}

function digestOf(key: string): string {
  return createHash('sha256').update(key).digest('hex');
}
