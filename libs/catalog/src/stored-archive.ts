import type { Archive, ArchiveCounts } from './archive.js';
import type { Exchange, Factor, Flow, Process, Properties, Quantity } from './entities.js';
import { fromJson, Sections } from './sections.js';
import { atOnce, type Steps } from './steps.js';
import { listInSteps } from './stored-list.js';

/** The bits of the `exchange.flags` column. */
export const OUTPUT = 1;
export const REFERENCE = 2;
export const NO_VALUE = 4;
export const NO_PROVIDER = -1;

export type ProcessRow = [uuid: string, ref: string, name: string, location: string | null];

/** The fields of a process's exchanges that have no column, by their position in the process. */
export type ExchangeExtras = Record<number, Partial<Exchange>>;

/** Properties are most of a real database's text, so they are parsed only when they are read. */
class StoredProcess implements Process {
  readonly uuid: string;
  readonly ref: string;
  readonly name: string;
  readonly location: string | null;
  readonly #index: number;
  readonly #read: (index: number) => Properties | undefined;

  constructor(row: ProcessRow, index: number, read: (index: number) => Properties | undefined) {
    this.uuid = row[0];
    this.ref = row[1];
    this.name = row[2];
    this.location = row[3];
    this.#index = index;
    this.#read = read;
  }

  get properties(): Properties {
    return this.#read(this.#index) ?? {};
  }
}

/** Opens what `ArchiveBuilder` made. Exchanges and factors stay in `bytes` until they are read. */
export function openArchive(bytes: Uint8Array): Archive {
  return atOnce(archiveInSteps(bytes));
}

export function* archiveInSteps(bytes: Uint8Array): Steps<Archive> {
  const sections = new Sections(bytes);
  const flows = yield* listInSteps(sections.bytes('flows'), (flow: Flow) => flow);
  const propertiesOf = sections.documents<Properties>('process.properties');
  const processes = yield* listInSteps(
    sections.bytes('processes'),
    (row: ProcessRow, index) => new StoredProcess(row, index, propertiesOf),
  );
  const factorsOf = sections.documents<Factor[]>('quantity.factors');
  const extrasOf = sections.documents<ExchangeExtras>('process.exchangeExtras');
  const ends = sections.column<Uint32Array>('process.exchangeEnds', Uint32Array);
  const flow = sections.column<Uint32Array>('exchange.flow', Uint32Array);
  const provider = sections.column<Int32Array>('exchange.provider', Int32Array);
  const value = sections.column<Float64Array>('exchange.value', Float64Array);
  const flags = sections.bytes('exchange.flags');
  // A provider past the last process is one that the file names but does not hold.
  const absent = fromJson<string[]>(sections.bytes('absentProviders'));
  const providerAt = (at: number): string => processes[at]?.uuid ?? absent[at - processes.length]!;

  function exchanges(process: number): Exchange[] {
    const extras = extrasOf(process);
    const found: Exchange[] = [];
    for (let row = ends[process - 1] ?? 0; row < (ends[process] ?? 0); row++) {
      const bits = flags[row]!;
      const exchange: { -readonly [Field in keyof Exchange]: Exchange[Field] } = {
        flow: flows[flow[row]!]!.uuid,
        direction: bits & OUTPUT ? 'Output' : 'Input',
      };
      if (!(bits & NO_VALUE)) exchange.value = value[row]!;
      if (bits & REFERENCE) exchange.isReference = true;
      if (provider[row] !== NO_PROVIDER) exchange.provider = providerAt(provider[row]!);
      found.push(extras ? Object.assign(exchange, extras[found.length]) : exchange);
    }
    return found;
  }

  return {
    counts: fromJson<ArchiveCounts>(sections.bytes('counts')),
    quantities: fromJson<Quantity[]>(sections.bytes('quantities')),
    flows,
    processes,
    exchanges,
    factors: (quantity) => factorsOf(quantity) ?? [],
  };
}
