import { overflow } from './boundary.js';
import { isAgainstContext, type Rates, ratesOf, type Stretch, type UnitScore } from './rates.js';
import type { ModelPlace, Run, Traversal, Visit } from './run.js';

export interface Scores {
  readonly total: number;
  readonly stages: ReadonlyMap<string, number>;
  /** For one run of each model, by visit: its anchor's score, sub-model included, children not. */
  readonly byVisit: ReadonlyMap<Run, Float64Array>;
}

/** One run's score. */
export interface Sums {
  readonly rates: Rates;
  /** By stretch. */
  readonly parts: readonly number[];
  readonly total: number;
}

/** How many units of its anchor a visit takes, signed so that a positive unit score is a burden. */
export function anchorUnits(visit: Visit): number {
  const { sub, nodeWeight } = visit;
  if (visit.magnitude === 0) return 0;
  if (sub) return sub.scale * sub.amount;
  return isAgainstContext(visit) ? -nodeWeight : nodeWeight;
}

/** How many times each model runs for one run of the top one, through the anchors that `follows`. */
export function runCounts(
  { top, runs }: Traversal,
  follows: (place: ModelPlace) => boolean = () => true,
): Map<Run, number> {
  const counts = new Map([[top, 1]]);
  if (runs.length === 1) return counts;
  for (const run of runs.toReversed()) {
    const count = counts.get(run);
    if (count === undefined) continue;
    for (const [index, sub] of run.subs) {
      const place = run.course.places[index]!;
      if (!follows(place)) continue;
      const total = (counts.get(sub.run) ?? 0) + count * sub.scale;
      if (!Number.isFinite(total)) throw overflow(place.fragment);
      counts.set(sub.run, total);
    }
  }
  return counts;
}

/** For the runs that no declared score stands in for. */
export function sumsOf(traversal: Traversal, method: string, unitScore: UnitScore): Map<Run, Sums> {
  const needed = runCounts(traversal, ({ declared }) => !declared?.has(method));
  const sums = new Map<Run, Sums>();
  for (const run of traversal.runs) {
    if (needed.has(run)) sums.set(run, sumRun(run, ratesOf(run, method, unitScore), sums));
  }
  return sums;
}

/** Totals go up through the models and counts come down, so no model is expanded twice. */
export function score(traversal: Traversal, method: string, unitScore: UnitScore): Scores {
  const sums = sumsOf(traversal, method, unitScore);
  let stages: Scores['stages'] | undefined;
  let byVisit: Scores['byVisit'] | undefined;
  return {
    total: sums.get(traversal.top)!.total,
    get byVisit() {
      return (byVisit ??= new Map([...sums.keys()].map((run) => [run, visitScores(run, sums)])));
    },
    get stages() {
      return (stages ??= byStage(traversal, method, sums));
    },
  };
}

function sumRun(run: Run, rates: Rates, sums: ReadonlyMap<Run, Sums>): Sums {
  const { stretches } = rates;
  const parts: number[] = [];
  let total = 0;
  for (let at = 0, start = 0; at < stretches.length; at++) {
    const { end, model } = stretches[at]!;
    parts.push(model ? modelScore(run, model, sums) : dot(run.weights, rates, start, end));
    total += parts[at]!;
    if (!Number.isFinite(total)) {
      throw overflow(run.course.places[model?.index ?? largest(run, rates, start, end)]!.fragment);
    }
    start = end;
  }
  return { rates, parts, total };
}

/** The score of one stretch; undefined if no place in it scores. */
function partOf(run: Run, at: number, sums: ReadonlyMap<Run, Sums>): number | undefined {
  const { rates, parts } = sums.get(run)!;
  const [start, { end, model }] = [at ? rates.stretches[at - 1]!.end : 0, rates.stretches[at]!];
  if (model || parts[at]) return parts[at] || undefined;
  // Scores that cancel still make a stage.
  for (let each = start; each < end; each++) {
    if (dot(run.weights, rates, each, each + 1) !== 0) return 0;
  }
  return undefined;
}

function dot(weights: Float64Array, { places, rates }: Rates, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += weights[places[at]!]! * rates[at]!;
  return sum;
}

function largest({ weights }: Run, { places, rates }: Rates, start: number, end: number): number {
  const size = (at: number): number => Math.abs(weights[places[at]!]! * rates[at]!);
  let found = start;
  for (let at = start; at < end; at++) if (!(size(at) <= size(found))) found = at;
  return places[found]!;
}

function modelScore(
  { subs }: Run,
  { index, declared }: NonNullable<Stretch['model']>,
  sums: ReadonlyMap<Run, Sums>,
): number {
  const { run, scale, amount } = subs.get(index)!;
  return scale * (declared === undefined ? sums.get(run)!.total : amount * declared);
}

function visitScores(run: Run, sums: ReadonlyMap<Run, Sums>): Float64Array {
  const [{ course, weights }, { rates }] = [run, sums.get(run)!];
  const byPlace = new Float64Array(weights.length);
  rates.places.forEach((index, at) => (byPlace[index] = weights[index]! * rates.rates[at]! + 0));
  rates.stretches.forEach(
    ({ model }) => model && (byPlace[model.index] = modelScore(run, model, sums) + 0),
  );
  return new Float64Array(course.order.map((index) => byPlace[index]!));
}

function byStage(
  traversal: Traversal,
  method: string,
  sums: ReadonlyMap<Run, Sums>,
): Scores['stages'] {
  const counts = runCounts(
    traversal,
    ({ anchor, declared }) =>
      anchor.kind === 'fragment' && anchor.descend && !declared?.has(method),
  );
  const stages = new Map<string, number>();
  // Depth first, so that stages stand in the order of the model, with a sub-model's in its place.
  const entered = new Set<Run>();
  const pending = [{ run: traversal.top, next: 0 }];
  for (let frame = pending.at(-1); frame; frame = pending.at(-1)) {
    const { run } = frame;
    const at = frame.next++;
    const stretch = sums.get(run)!.rates.stretches[at];
    if (!stretch) pending.pop();
    else if (stretch.model?.descends) {
      const sub = run.subs.get(stretch.model.index)!.run;
      if (!entered.has(sub)) pending.push({ run: sub, next: 0 });
      entered.add(sub);
    } else {
      const part = partOf(run, at, sums);
      if (part === undefined) continue;
      stages.set(stretch.stage, (stages.get(stretch.stage) ?? 0) + counts.get(run)! * part);
    }
  }
  return stages;
}
