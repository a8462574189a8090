import { explore, type Question, warningsOfAll } from '#application/analysis';
import type { Calculator, LciaReply } from '#application/results';
import {
  type Batch,
  compareSamples,
  type Foreground,
  joinBatches,
  linkOf,
  Sampler,
  type Sampling,
  summarize,
  varianceShares,
} from '#foreground';
import { impossible, listWarning, type Warning } from '#problem';
import type { MonteCarloReply } from './schemas.js';

/** The work of one slice, in values drawn or read: about a tenth of a second. */
const SLICE_WORK = 2_000_000;
/** What starting a model costs, in the same measure. */
const WORK_OF_A_RUN = 100;
const MOST_SOURCES = 20;

/** For each case, what the runs of one slice gave. */
export type Slice = Batch[];

/**
 * A Monte Carlo simulation in slices. How it is cut depends on the model alone, and slices are joined
 * in order, so the result is the same to the bit whoever samples which.
 */
export class Simulation {
  readonly slices: number;
  private readonly runsPerSlice: number;

  private constructor(
    private readonly sampling: Sampling,
    private readonly cases: readonly { reply: LciaReply; sampler: Sampler }[],
    work: number,
  ) {
    // A slice keeps sums by input, so very many slices of a large model would fill the memory.
    this.runsPerSlice = Math.ceil(Math.max(SLICE_WORK / work, sampling.runs / 200));
    this.slices = Math.ceil(sampling.runs / this.runsPerSlice);
  }

  static async of(
    calculator: Calculator,
    state: Foreground,
    question: Question,
    sampling: Sampling,
  ): Promise<Simulation> {
    const cases = [];
    let work = 0;
    for (const scenarios of [question.scenarios, ...sampling.against]) {
      const { reply, whatIf } = await explore(calculator, state, { ...question, scenarios });
      cases.push({ reply, sampler: new Sampler(whatIf, sampling) });
      for (const { values } of whatIf.base.runs) work += WORK_OF_A_RUN + values.length;
    }
    return new Simulation(sampling, cases, work);
  }

  sample(slice: number): Slice {
    const first = slice * this.runsPerSlice;
    const count = Math.min(this.runsPerSlice, this.sampling.runs - first);
    return this.cases.map(({ sampler }) => sampler.sample(first, count));
  }

  report(slices: readonly Slice[]): { monteCarlo: MonteCarloReply; warnings: Warning[] } {
    const { cases, sampling } = this;
    const batches = cases.map((_, index) => joinBatches(slices.map((slice) => slice[index]!)));
    const results = cases[0]!.reply.results.map(({ method, unit }, index) => ({
      method,
      unit,
      cases: batches.map((batch, at) => this.caseOf(at, batch, index)),
      comparisons: batches.flatMap((second, against) =>
        batches.slice(0, against).map((first, at) => ({
          scenarios: cases[at]!.reply.scenarios,
          against: cases[against]!.reply.scenarios,
          ...compareSamples(first.totals[index]!, second.totals[index]!),
        })),
      ),
    }));
    const monteCarlo = { runs: sampling.runs, seed: sampling.seed, results };
    return { monteCarlo, warnings: this.warnings(batches) };
  }

  private caseOf(
    index: number,
    batch: Batch,
    method: number,
  ): MonteCarloReply['results'][number]['cases'][number] {
    const { reply, sampler } = this.cases[index]!;
    const summary = summarize(batch.totals[method]!);
    const shares = varianceShares(batch, method, sampler.totals[method]!);
    if (![summary.sd, ...shares].every(Number.isFinite)) {
      const message = 'The totals vary by more than a number can hold. Check the distributions.';
      throw impossible('out_of_range', message);
    }
    const sources = sampler.inputs
      .map((input, at) => ({ input, share: shares[at]! }))
      .filter(({ share }) => share > 0)
      .sort((a, b) => b.share - a.share)
      .slice(0, MOST_SOURCES)
      .map(({ input: { state, subject, ...input }, share }) => ({
        ...linkOf(state, subject),
        ...input,
        share,
      }));
    const { scenarios, results } = reply;
    const counts = { uncertain: sampler.inputs.length, certain: sampler.certain };
    return { scenarios, total: results[method]!.total, ...summary, ...counts, sources };
  }

  private warnings(batches: readonly Batch[]): Warning[] {
    const turned = this.cases.flatMap(({ sampler }, index) =>
      sampler.inputs.filter((_, input) => batches[index]!.turns[input]! > 0),
    );
    const isCertain = this.cases.every(({ sampler }) => sampler.inputs.length === 0);
    const scope = {
      code: 'background_certain',
      message:
        "Only the foreground's values and parameters were varied. Background processes, impact " +
        'factors and declared scores were taken as certain, so the true spread is wider.',
    };
    const none = {
      code: 'no_uncertainty',
      message:
        'No value that the model reads has an "uncertainty" or a pedigree, so all runs are alike.',
    };
    return [
      ...warningsOfAll(this.cases.map(({ reply }) => reply)),
      scope,
      ...(isCertain ? [none] : []),
      ...listWarning(
        'sign_turned',
        'inputs',
        [...new Set(turned.map(({ subject }) => subject.ref))],
        (list) => `In some runs ${list} took the opposite sign. A lognormal would keep it.`,
      ),
    ];
  }
}
