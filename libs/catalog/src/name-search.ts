import { foldText, Phrase, tokensOf } from './search/phrase.js';
import { eachInSteps, type Steps } from './steps.js';

export * from './search/property-text.js';
export { foldText };

export interface Named {
  readonly name: string;
  readonly uuid?: string;
}

/** Rows in the order of their names. */
export type NameIndex<Row> = readonly {
  readonly row: Row;
  readonly name: string;
  readonly tokens: readonly string[];
}[];

/** A condition on a row. `lenient` is set in the second pass, after nothing matched as typed. */
export type Filter<Row> = (row: Row, lenient: boolean) => boolean;

export interface Search<Row> {
  readonly name?: string;
  /** Words to find in the name or in the rest of what is known of a row. */
  readonly anywhere?: { readonly words: string; readonly rest: (row: Row) => string };
  readonly filters?: readonly Filter<Row>[];
}

export interface Found<Row> {
  readonly rows: Row[];
  /** Nothing matched as typed, and these match but for typos. */
  readonly approximate: boolean;
}

/** After every match in a name. */
const ELSEWHERE = 100;

function compare(a = '', b = ''): number {
  return a < b ? -1 : Number(a > b);
}

export function* indexNames<Row extends Named>(rows: readonly Row[]): Steps<NameIndex<Row>> {
  const index: NameIndex<Row>[number][] = [];
  const vocabulary = new Map<string, string>();
  const shared = (token: string): string =>
    vocabulary.get(token) ?? (vocabulary.set(token, token), token);
  yield* eachInSteps(rows, (row) => {
    const name = foldText(row.name);
    index.push({ row, name, tokens: tokensOf(name).map(shared) });
  });
  return index.sort((a, b) => compare(a.name, b.name) || compare(a.row.uuid, b.row.uuid));
}

/** A filter for rows whose text holds every word, or in the second pass nearly does. */
export function holding<Row>(words: string, textOf: (row: Row) => string | undefined): Filter<Row> {
  const phrase = new Phrase(words);
  return (row, lenient) => {
    const text = textOf(row);
    if (text === undefined) return false;
    return lenient ? phrase.slips(foldText(text)) < Infinity : phrase.isIn(foldText(text));
  };
}

/** The rows that match, best first and then by name. Typos count only if nothing else matches. */
export function* searchIndex<Row extends Named>(
  index: NameIndex<Row>,
  search: Search<Row>,
): Steps<Found<Row>> {
  const exact = yield* pass(index, search, false);
  if (exact.length > 0) return { rows: exact, approximate: false };
  const near = yield* pass(index, search, true);
  return { rows: near, approximate: near.length > 0 };
}

function* pass<Row extends Named>(
  index: NameIndex<Row>,
  { name, anywhere, filters = [] }: Search<Row>,
  lenient: boolean,
): Steps<Row[]> {
  const inName = name?.trim() ? new Phrase(name) : undefined;
  const inAny = anywhere?.words.trim() ? new Phrase(anywhere.words) : undefined;
  const cost = (phrase: Phrase, entry: NameIndex<Row>[number]): number => {
    if (!lenient) return entry.row.name === phrase.typed ? 0 : phrase.rank(entry.name);
    // Of names with as many typos, the one with the fewest other words is the likeliest.
    return phrase.slips(entry.name, entry.tokens) + Math.min(entry.tokens.length, 99) / 200;
  };
  const byCost = new Map<number, Row[]>();
  yield* eachInSteps(index, (entry) => {
    const { row } = entry;
    let total = inName ? cost(inName, entry) : 0;
    if (total === Infinity) return;
    for (const filter of filters) if (!filter(row, lenient)) return;
    if (inAny) {
      let own = cost(inAny, entry);
      if (own === Infinity) {
        const text = `${entry.name} ${foldText(anywhere!.rest(row))}`;
        own = ELSEWHERE + (lenient ? inAny.slips(text) : inAny.rank(text));
      }
      if (own === Infinity) return;
      // Beside a name, which alone decides what comes first, this only breaks ties.
      total += inName ? own / 1e5 : own;
    }
    const alike = byCost.get(total);
    if (alike) alike.push(row);
    else byCost.set(total, [row]);
  });
  const ranked = [...byCost].sort(([a], [b]) => a - b).map(([, rows]) => rows);
  return ([] as Row[]).concat(...ranked);
}
