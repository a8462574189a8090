import { createHash } from 'node:crypto';
import type { Seeding } from '../model/results.js';
import type { Observation, Pedigree } from '../model/state.js';
import { type Distribution, isRelative } from '../parameters/distribution.js';
import { exponential } from './exponential.js';
import { mix, polarNormal, share, zigguratNormal } from './random.js';

/** By rating, the variance that an indicator adds to the logarithm: those of ecoinvent 3. */
const PEDIGREE_VARIANCES: Record<keyof Pedigree, readonly number[]> = {
  reliability: [0, 0.0006, 0.002, 0.008, 0.04],
  completeness: [0, 0.0001, 0.0006, 0.002, 0.008],
  temporal: [0, 0.0002, 0.002, 0.008, 0.04],
  geographical: [0, 0.000025, 0.0001, 0.0006, 0.002],
  technological: [0, 0.0006, 0.008, 0.04, 0.12],
};

/** The stated one; failing that, the lognormal that a pedigree gives. */
export function uncertaintyOf({ uncertainty, quality }: Observation): Distribution | undefined {
  if (uncertainty || typeof quality !== 'object') return uncertainty;
  const indicators = Object.keys(PEDIGREE_VARIANCES) as (keyof Pedigree)[];
  const variance = indicators.reduce(
    (sum, each) => sum + PEDIGREE_VARIANCES[each][quality[each] - 1]!,
    0,
  );
  return variance > 0 ? { kind: 'lognormal', gsd: Math.exp(Math.sqrt(variance)) } : undefined;
}

/** A value with a distribution. Its name decides its draws. */
export interface Uncertain {
  readonly distribution: Distribution;
  readonly value: number;
  readonly name: string;
}

const [NORMAL, LOGNORMAL, UNIFORM, TRIANGULAR] = [0, 1, 2, 3];
const KINDS = { normal: NORMAL, lognormal: LOGNORMAL, uniform: UNIFORM, triangular: TRIANGULAR };

/** The standard deviation, of the logarithm for a lognormal; or the width of the range. */
function scaleOf(distribution: Distribution): number {
  if (distribution.kind === 'lognormal') return Math.log(distribution.gsd);
  return distribution.kind === 'normal' ? distribution.sd : distribution.max - distribution.min;
}

function lowOf({ distribution, value }: Uncertain): number {
  return 'min' in distribution ? distribution.min - (isRelative(distribution) ? 1 : value) : 0;
}

/**
 * How far values lie from their stated ones in each run. The numbers are counter-based: a hash of
 * the seed, the value's name and the run's number, with no state between them. So a run can be made
 * anywhere and in any order, and scenarios that share a value share its draws.
 */
export class Deviates {
  /** By value: 1 where a deviate is a share of the value, and not an amount. */
  readonly isRelative: Uint8Array;
  private readonly kinds: Uint8Array;
  private readonly inner: Int32Array;
  private readonly outer: Int32Array;
  private readonly scales: Float64Array;
  private readonly lows: Float64Array;
  private readonly normal: typeof zigguratNormal;

  constructor(values: readonly Uncertain[], { seed, generator }: Seeding) {
    this.normal = generator === 'ziggurat' ? zigguratNormal : polarNormal;
    const keys = values.map(({ name }) => createHash('sha256').update(`${seed} ${name}`).digest());
    const distributions = values.map(({ distribution }) => distribution);
    this.inner = Int32Array.from(keys, (key) => key.readInt32BE(0));
    this.outer = Int32Array.from(keys, (key) => key.readInt32BE(4));
    this.kinds = Uint8Array.from(distributions, ({ kind }) => KINDS[kind]);
    this.isRelative = Uint8Array.from(distributions, (each) => Number(isRelative(each)));
    this.scales = Float64Array.from(distributions, scaleOf);
    this.lows = Float64Array.from(values, lowOf);
  }

  /** Fills `drawn` with one deviate for each value. */
  draw(run: number, drawn: Float64Array): void {
    const { kinds, inner, outer, scales, lows, normal } = this;
    for (let at = 0; at < drawn.length; at++) {
      const bits = mix(run ^ inner[at]!);
      drawn[at] = kinds[at]! <= LOGNORMAL ? normal(bits, outer[at]!) : share(bits, outer[at]!);
    }
    for (let at = 0; at < drawn.length; at++) {
      const kind = kinds[at];
      const scaled = scales[at]! * drawn[at]!;
      if (kind === LOGNORMAL) drawn[at] = exponential(scaled) - 1;
      else if (kind === NORMAL) drawn[at] = scaled;
      else if (kind === UNIFORM) drawn[at] = lows[at]! + scaled;
      else drawn[at] = triangular(drawn[at]!, lows[at]!, scales[at]!);
    }
  }
}

/** The inverse of the triangle's distribution function; its mode is at zero. */
function triangular(share: number, low: number, width: number): number {
  const high = low + width;
  return share * width < -low
    ? low + Math.sqrt(share * width * -low)
    : high - Math.sqrt((1 - share) * width * Math.max(0, high));
}
