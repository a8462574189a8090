import { setImmediate } from 'node:timers/promises';
import type { Pool } from 'pg';
import { binaryArray } from './binary-array.js';

const UNIQUE_VIOLATION = '23505';
const DEADLOCK = '40P01';

const MOST_UNDER_WAY = 2;
const LARGEST_GROUP = 200;
/** A larger append goes by itself, so that no small one waits for it. */
const MOST_CHARACTERS = 100_000;

// One statement, so one round trip and one transaction. The primary key settles a race. Each row
// carries the commit that its append must follow, so an append's rows are stored all or none.
const APPEND = `
  INSERT INTO commits (stream, version, hash, key_digest, opening, content)
  SELECT stream, version, hash, key_digest, opening, content
  FROM unnest($1::text[], $2::integer[], $3::text[], $4::integer[], $5::text[], $6::text[], $7::text[], $8::text[])
    AS given (stream, head, head_hash, version, hash, key_digest, opening, content)
  WHERE head = 0 OR head_hash = (SELECT hash FROM commits WHERE stream = given.stream AND version = given.head)
  RETURNING stream`;

export interface AppendedRow {
  readonly version: number;
  readonly hash: string;
  readonly keyDigest: string | null;
  readonly opening: string | null;
  readonly content: string;
}

export interface Append {
  readonly stream: string;
  /** The commit that the rows follow. */
  readonly head: { readonly version: number; readonly hash: string | null };
  readonly rows: readonly AppendedRow[];
}

interface Waiting extends Append {
  readonly resolve: (isStored: boolean) => void;
  readonly reject: (error: unknown) => void;
}

/** Appends to different streams that arrive during a statement share the next one. */
export class PostgresAppends {
  private waiting: Waiting[] = [];
  private underWay = 0;
  private isGathering = false;

  constructor(private readonly pool: Pool) {}

  /** False if another writer came first. A taken idempotency key means that too. */
  store(append: Append): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const waiting = { ...append, resolve, reject };
      const size = append.rows.reduce((sum, { content }) => sum + content.length, 0);
      if (size > MOST_CHARACTERS) return void this.send([waiting]);
      this.waiting.push(waiting);
      if (this.underWay < MOST_UNDER_WAY && !this.isGathering) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.underWay++;
    // Requests that are read in this round of the event loop can still join.
    this.isGathering = true;
    await setImmediate();
    this.isGathering = false;
    while (this.waiting.length) {
      const group = new Map<string, Waiting>();
      this.waiting = this.waiting.filter(
        (each) =>
          group.size === LARGEST_GROUP || group.has(each.stream) || !group.set(each.stream, each),
      );
      await this.send([...group.values()]);
    }
    this.underWay--;
  }

  private async send(group: readonly Waiting[]): Promise<void> {
    const values: unknown[][] = [[], [], [], [], [], [], []];
    const contents: string[] = [];
    for (const { stream, head, rows } of group) {
      for (const { version, hash, keyDigest, opening, content } of rows) {
        const cells = [stream, head.version, head.hash, version, hash, keyDigest, opening];
        contents.push(content);
        cells.forEach((cell, column) => values[column]!.push(cell));
      }
    }
    try {
      const { rows } = await this.pool.query<{ stream: string }>({
        name: 'append',
        text: APPEND,
        values: [...values, binaryArray('text', contents)],
      });
      const stored = new Set(rows.map(({ stream }) => stream));
      for (const { stream, resolve } of group) resolve(stored.has(stream));
    } catch (error) {
      const { code } = error as { code?: string };
      if (group.length > 1 && (code === UNIQUE_VIOLATION || code === DEADLOCK)) {
        // Nothing was stored, and only some of them are at fault.
        await Promise.all(group.map((each) => this.send([each])));
      } else if (code === UNIQUE_VIOLATION) group[0]!.resolve(false);
      else if (code === DEADLOCK) await this.send(group);
      else for (const { reject } of group) reject(error);
    }
  }
}
