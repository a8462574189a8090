import type { Exchange, Factor, Flow, Process, Quantity } from './entities.js';

/** One version of one origin. It never changes. */
export interface OriginVersion {
  readonly origin: string;
  readonly version: number;
}

/** The content of a catalog origin at one version. Entities are found by ref or by UUID. */
export interface CatalogView extends OriginVersion {
  /** A digest of the data, the same in every store that holds it. Built-in data has none. */
  readonly content?: string;
  readonly quantities: readonly Quantity[];
  readonly flows: readonly Flow[];
  readonly processes: readonly Process[];
  quantity(key: string): Quantity | undefined;
  flow(key: string): Flow | undefined;
  process(key: string): Process | undefined;
  /** Where in `processes` the one with this UUID stands. */
  processIndex(process: string): number | undefined;
  /** All exchanges of the process with this UUID, its references included. */
  exchanges(process: string): readonly Exchange[];
  /** The impact factors of the method with this UUID. */
  factors(method: string): readonly Factor[];
}
