import type { Properties } from '#catalog';
import type { Biogenic } from '#quantity';
import type { Basis } from '../traversal/run.js';
import type { Foreground, Named, Pin, Sourced, Stamp } from './state.js';

/** What to compute, and from what. It never changes: computing a result anew makes another. */
export interface Calculation {
  readonly id: string;
  readonly kind: 'lci' | 'lcia';
  /** Where it was asked for. It reads the version that the asking commit made. */
  readonly origin: string;
  readonly version: number;
  /** The foreground's pins, and the newest version of any other origin that a method came from. */
  readonly pins: readonly (Pin & { readonly origin: string })[];
  readonly model: Named;
  readonly scenarios: readonly string[];
  readonly basis: Basis;
  /** None for an inventory. */
  readonly methods: readonly Sourced[];
  readonly match: 'best' | 'id';
  readonly biogenic?: Biogenic;
  readonly locale?: string;
  readonly by: readonly ('fragment' | 'anchor' | 'flow')[];
  readonly monteCarlo?: Sampling;
}

/** What decides the draws, beside the values' names. */
export interface Seeding {
  readonly seed: number;
  /** Of normal deviates; without it, the polar method. It is recorded so that results reproduce. */
  readonly generator?: 'ziggurat';
}

export interface Sampling extends Seeding {
  readonly runs: number;
  /** Other sets of scenarios, which are scored on the same samples. */
  readonly against: readonly (readonly string[])[];
}

/** The calculation under each set of scenarios that it reads, its own first. */
export function casesOf(calculation: Calculation): Calculation[] {
  const others = calculation.monteCarlo?.against ?? [];
  return [calculation, ...others.map((scenarios) => ({ ...calculation, scenarios }))];
}

/** A name for a calculation. It outlives its model, since it reads a version that stays. */
export interface SavedResult extends Named {
  readonly properties: Properties;
  readonly calculation: Calculation;
  readonly requested: Stamp;
}

export interface Completion {
  /** The release of Pronghorn that computed it. */
  readonly engine: string;
  /** The hash of the commit that gave the version which it read. */
  readonly read: string;
  /** One for each method, which is named by its UUID. */
  readonly totals: readonly { method: string; unit: string; total: number }[];
  /** The whole reply, and the unit scores behind it. */
  readonly file: { readonly hash: string; readonly size: number };
}

export interface Failure {
  /** Null if it was cancelled. */
  readonly engine: string | null;
  readonly error: { readonly code: string; readonly detail: string };
}

export type Outcome = (Completion | Failure) & { readonly stamp: Stamp };

export function pendingResults({ results, outcomes }: Foreground): SavedResult[] {
  return [...results.values()].filter(({ calculation }) => !outcomes.has(calculation.id));
}
