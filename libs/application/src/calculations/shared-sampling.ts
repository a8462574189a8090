import { deserialize, serialize } from 'node:v8';
import { Injectable } from '@nestjs/common';
import { Foregrounds } from '#application/foreground';
import type { Simulation, Slice } from '#application/monte-carlo';
import {
  Cache,
  type JobRunner,
  Jobs,
  JobType,
  type ReportProgress,
  RunsJob,
} from '#application/platform';
import { Calculator } from '#application/results';
import { digest } from '#event-log';
import type { Calculation } from '#foreground';
import { ENGINE } from './engine.js';
import { simulationOf } from './record.js';
import { requireSource } from './source.js';

export interface CalculationOrder {
  readonly origin: string;
  readonly result: string;
  readonly calculation: Calculation;
}

const SAMPLE = new JobType<CalculationOrder, { slices: number }>('sample', 'bulk');

/** An empty entry says that a worker has begun the slice. */
const CLAIM = new Uint8Array();

/** The calculation was cancelled, deleted or replaced while it ran. */
export class NoLongerWanted extends Error {}

/**
 * Shares a simulation among the workers that are free. The calculation's own job takes slices from
 * the front. One helper is queued behind it; each calls for another, and takes slices from the back.
 * Nobody waits: a slice that is claimed but not there is sampled again, with the same result.
 */
@Injectable()
@RunsJob(SAMPLE)
export class SharedSampling implements JobRunner<CalculationOrder, { slices: number }> {
  constructor(
    private readonly foregrounds: Foregrounds,
    private readonly calculator: Calculator,
    private readonly cache: Cache,
    private readonly jobs: Jobs,
  ) {}

  async lead(
    order: CalculationOrder,
    simulation: Simulation,
    progress: ReportProgress,
  ): Promise<Slice[]> {
    const all = [...Array(simulation.slices).keys()];
    if (all.length === 1) return [simulation.sample(0)];
    const slices = new Map<number, Slice>();
    for (const isLastRound of [false, true]) {
      for (const slice of all.filter((each) => !slices.has(each))) {
        await this.requireWanted(order);
        const found = await this.cache.get(keyOf(order, slice));
        if (found?.length) slices.set(slice, deserialize(found) as Slice);
        else if (!found || isLastRound)
          slices.set(slice, await this.sample(order, simulation, slice));
        progress(slices.size / all.length, 'sampling');
      }
    }
    return all.map((slice) => slices.get(slice)!);
  }

  /** A helper's job. What goes wrong here goes wrong for the leader too, who records it. */
  async run(order: CalculationOrder): Promise<{ slices: number }> {
    let slices = 0;
    try {
      await this.requireWanted(order);
      const { origin, calculation } = order;
      const source = await requireSource(this.foregrounds, origin, calculation);
      const state = await this.foregrounds.load(source, calculation.version);
      const simulation = await simulationOf(this.calculator, state, calculation);
      for (let slice = simulation.slices - 1; slice > 0; slice--) {
        if (await this.cache.get(keyOf(order, slice))) continue;
        await this.requireWanted(order);
        if (slices++ === 0) await this.callForHelp(order);
        await this.sample(order, simulation, slice);
      }
    } catch (error) {
      if (!(error instanceof NoLongerWanted)) throw error;
    }
    return { slices };
  }

  async callForHelp(order: CalculationOrder): Promise<void> {
    await this.jobs.start(SAMPLE, order, { origin: order.origin });
  }

  private async sample(
    order: CalculationOrder,
    simulation: Simulation,
    slice: number,
  ): Promise<Slice> {
    await this.cache.set(keyOf(order, slice), CLAIM);
    const sampled = simulation.sample(slice);
    await this.cache.set(keyOf(order, slice), serialize(sampled));
    return sampled;
  }

  private async requireWanted({
    origin,
    result,
    calculation: { id },
  }: CalculationOrder): Promise<void> {
    const { results, outcomes } = await this.foregrounds.load(origin);
    if (outcomes.has(id) || results.get(result)?.calculation.id !== id) throw new NoLongerWanted();
  }
}

function keyOf({ origin, calculation }: CalculationOrder, slice: number): string {
  return `samples ${ENGINE} ${digest({ origin, calculation })} ${slice}`;
}
