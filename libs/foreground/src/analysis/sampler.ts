import { Problem } from '#problem';
import type { Seeding } from '../model/results.js';
import type { Foreground, Observation } from '../model/state.js';
import { parameterOf, type ParameterValues } from '../parameters/values.js';
import { type Plan, SOURCE } from '../traversal/plan.js';
import { scenarioInForce } from '../traversal/settings.js';
import { Deviates, type Uncertain, uncertaintyOf } from './deviates.js';
import type { Input } from './sensitivity.js';
import type { Changes, WhatIf } from './what-if.js';

/** What some runs that follow each other gave. The sums of several batches add up. */
export interface Batch {
  /** By method, then by run. */
  readonly totals: Float64Array[];
  /** By input: the sum of its deviates, and of their squares; how often its sign turned. */
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  readonly turns: Float64Array;
  /** By method, then by input: the sum of its deviates times those of the total. */
  readonly products: Float64Array[];
}

/** Inputs that follow each other: the place of the first, and where each of them belongs. */
interface Drawn<Targets> {
  readonly first: number;
  readonly targets: Targets;
}

/** Draws the uncertain values of one model under one set of scenarios, and scores each draw. */
export class Sampler {
  readonly inputs: Input[] = [];
  /** How many values and parameters have no distribution, and follow from no formula. */
  certain = 0;
  /** By method, at the stated values. */
  readonly totals: readonly number[];
  private readonly fragments = new Map<Plan, Drawn<Int32Array>>();
  private readonly parameters = new Map<Foreground, Drawn<string[]>>();
  private readonly uncertain: Uncertain[] = [];
  private readonly deviates: Deviates;

  constructor(
    private readonly whatIf: WhatIf,
    seeding: Seeding,
  ) {
    const { runs, scenarios } = whatIf.base;
    for (const { plan, state, course } of runs.toReversed()) {
      const first = this.inputs.length;
      const targets = course.order.filter((index) => {
        if (plan.sources[index] === SOURCE.computed) return false;
        const [subject, { unit }] = [plan.fragment(index), course.places[index]!.flow];
        const input = {
          type: 'fragment',
          state,
          subject,
          value: plan.values[index]!,
          unit,
        } as const;
        const observation = plan.observation(index);
        const scenario =
          observation && scenarioInForce(subject, 'value', subject.values, scenarios);
        return this.add(input, observation, scenario);
      });
      this.fragments.set(plan, { first, targets: Int32Array.from(targets) });
    }
    for (const [state, used] of whatIf.parametersUsed()) {
      const values = whatIf.parameters(state);
      const first = this.inputs.length;
      const targets = used.filter((uuid) => {
        const subject = parameterOf(state, uuid);
        const { unit } = subject;
        const input = { type: 'parameter', state, subject, value: values.of(uuid), unit } as const;
        return this.add(input, values.observation(uuid), values.scenarioOf(subject));
      });
      if (targets.length) this.parameters.set(state, { first, targets });
    }
    this.deviates = new Deviates(this.uncertain, seeding);
    this.totals = whatIf.totals({});
  }

  /** A run that cannot be scored is thrown, since leaving it out would bias the others. */
  sample(first: number, count: number): Batch {
    const byInput = (): Float64Array => new Float64Array(this.inputs.length);
    const batch: Batch = {
      totals: this.totals.map(() => new Float64Array(count)),
      sums: byInput(),
      squares: byInput(),
      turns: byInput(),
      products: this.totals.map(byInput),
    };
    const drawn = byInput();
    for (let run = first; run < first + count; run++) {
      try {
        this.whatIf.totals(this.changesOf(run, drawn, batch.turns)).forEach((total, method) => {
          batch.totals[method]![run - first] = total;
          addMultiple(batch.products[method]!, drawn, total - this.totals[method]!);
        });
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        const place = `Run ${run + 1} drew values that cannot be scored, so narrow their distributions`;
        throw error.with({ run: run + 1 }, place);
      }
      addMoments(batch, drawn);
    }
    return batch;
  }

  /** Fills `drawn` with the run's deviates. */
  private changesOf(run: number, drawn: Float64Array, turns: Float64Array): Changes {
    this.deviates.draw(run, drawn);
    const { isRelative } = this.deviates;
    const parameters = new Map<Foreground, ParameterValues>();
    for (const [state, { first, targets }] of this.parameters) {
      const overrides = new Map<string, number>();
      const values = this.whatIf.parameters(state).with(overrides);
      targets.forEach((uuid, at) => {
        const stated = values.evaluate(values.observation(uuid), this.inputs[first + at]!.subject);
        overrides.set(uuid, moved(stated, first + at, isRelative, drawn, turns));
      });
      parameters.set(state, values);
    }
    return {
      keepsSelfUse: true,
      parameters: (state) => parameters.get(state),
      values: (plan, values) =>
        moveAll(values, this.fragments.get(plan)!, isRelative, drawn, turns),
    };
  }

  /** Whether it is uncertain, and so has become an input. */
  private add(input: Input, observation?: Observation, scenario?: string): boolean {
    const distribution = observation && uncertaintyOf(observation);
    if (!distribution) {
      if (!observation?.formula) this.certain++;
      return false;
    }
    // Refs, unlike UUIDs, are the same wherever the same commands are committed.
    const home = input.state === this.whatIf.base.top.state ? null : input.state.origin;
    const name = JSON.stringify([home, input.type, input.subject.ref, scenario]);
    this.uncertain.push({ distribution, value: input.value, name });
    this.inputs.push(input);
    return true;
  }
}

function moveAll(
  values: Float64Array,
  { first, targets }: Drawn<Int32Array>,
  isRelative: Uint8Array,
  drawn: Float64Array,
  turns: Float64Array,
): void {
  for (let at = 0; at < targets.length; at++) {
    const index = targets[at]!;
    values[index] = moved(values[index]!, first + at, isRelative, drawn, turns);
  }
}

function moved(
  stated: number,
  input: number,
  isRelative: Uint8Array,
  drawn: Float64Array,
  turns: Float64Array,
): number {
  const value = isRelative[input] ? stated * (1 + drawn[input]!) : stated + drawn[input]!;
  if (value * stated < 0) turns[input]!++;
  return value;
}

function addMultiple(sums: Float64Array, terms: Float64Array, factor: number): void {
  for (let at = 0; at < terms.length; at++) sums[at]! += terms[at]! * factor;
}

function addMoments({ sums, squares }: Batch, drawn: Float64Array): void {
  for (let at = 0; at < drawn.length; at++) {
    sums[at]! += drawn[at]!;
    squares[at]! += drawn[at]! * drawn[at]!;
  }
}

/** One batch of the runs of several, in their order. */
export function joinBatches(batches: readonly Batch[]): Batch {
  const summed = (of: (batch: Batch) => Float64Array): Float64Array => {
    const sum = new Float64Array(of(batches[0]!).length);
    for (const batch of batches) addMultiple(sum, of(batch), 1);
    return sum;
  };
  const chained = (method: number): Float64Array => {
    const all = new Float64Array(
      batches.reduce((sum, { totals }) => sum + totals[method]!.length, 0),
    );
    let end = 0;
    for (const { totals } of batches) {
      all.set(totals[method]!, end);
      end += totals[method]!.length;
    }
    return all;
  };
  const methods = [...batches[0]!.totals.keys()];
  return {
    totals: methods.map(chained),
    sums: summed(({ sums }) => sums),
    squares: summed(({ squares }) => squares),
    turns: summed(({ turns }) => turns),
    products: methods.map((method) => summed(({ products }) => products[method]!)),
  };
}
