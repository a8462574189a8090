import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { unchecked } from '#application/access';
import { Foregrounds } from '#application/foreground';
import { Cache, Jobs, Role, Stopping } from '#application/platform';
import { ANY_STREAM, EventLog } from '#event-log';
import { type Calculation, type Foreground, pendingResults, type SavedResult } from '#foreground';
import { isOutage, toFailure } from '../module/failures.js';
import { CALCULATE, CalculationRunner } from './calculation-job.js';
import { ENGINE } from './engine.js';
import { SharedSampling } from './shared-sampling.js';

const GATHER_MS = 200;
/** How soon a lost wake-up or a lost job is made up for. */
const SWEEP_MS = 30_000;
const RETRY_MS = 1000;
const POLL_MS = 50;
/** A job that ends so could not record it itself, and would end so again. */
const FATAL = ['out_of_memory', 'job_interrupted'];

const jobId = (origin: string, { id }: Calculation): string => `calculate ${origin} ${id}`;

/**
 * Queues every calculation that a log asks for and has no outcome of. Nothing else queues them, so
 * the way that work takes after a crash is the way that it always takes.
 */
@Injectable()
export class Dispatcher implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly woken = new Set<string>();
  /** The jobs that were queued since the last sweep. */
  private readonly queued = new Set<string>();
  private working = Promise.resolve();
  private gathering?: NodeJS.Timeout;
  private sweeping?: NodeJS.Timeout;
  private retrying?: NodeJS.Timeout;
  private unwatch?: () => void;
  private stopped = false;

  constructor(
    private readonly role: Role,
    private readonly log: EventLog,
    private readonly foregrounds: Foregrounds,
    private readonly jobs: Jobs,
    private readonly cache: Cache,
    private readonly runner: CalculationRunner,
    private readonly sampling: SharedSampling,
    private readonly stopping: Stopping,
  ) {}

  onApplicationBootstrap(): void {
    if (this.role.name !== 'api') return;
    this.unwatch = this.log.watch((stream) => unchecked(() => this.wake(stream)));
    this.sweeping = setInterval(() => this.next(() => this.sweep()), SWEEP_MS).unref();
    this.next(() => this.sweep());
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopped = true;
    this.stopping.begin();
    clearTimeout(this.retrying);
    this.unwatch?.();
    clearInterval(this.sweeping);
    clearTimeout(this.gathering);
    await this.working;
  }

  /** The newest state, as soon as these results have an outcome or the time is up. */
  async wait(
    origin: string,
    results: readonly SavedResult[],
    seconds: number,
  ): Promise<Foreground> {
    for (const deadline = Date.now() + seconds * 1000; ; await sleep(POLL_MS)) {
      const state = await this.foregrounds.load(origin);
      const open = results.filter(({ calculation }) => !state.outcomes.has(calculation.id));
      if (open.length === 0 || Date.now() >= deadline || this.stopping.signal.aborted) return state;
      for (const result of open) await unchecked(() => this.queue(origin, result));
    }
  }

  /** From 0 to 1; null while no worker has it. */
  async progress(origin: string, { calculation }: SavedResult): Promise<number | null> {
    const job = await this.jobs.report(jobId(origin, calculation)).catch(() => undefined);
    return job?.state === 'running' ? job.progress : null;
  }

  private wake(stream: string): void {
    if (stream === ANY_STREAM) return this.next(() => this.sweep());
    this.woken.add(stream);
    this.gathering ??= setTimeout(() => {
      this.gathering = undefined;
      for (const origin of this.woken) this.next(() => this.dispatch(origin));
      this.woken.clear();
    }, GATHER_MS).unref();
  }

  private next(step: () => Promise<unknown>): void {
    this.working = this.working
      .then(async () => void (this.stopped || (await step())))
      .catch((error: unknown) => {
        if (!isOutage(toFailure(error))) return;
        // A sweep finds the same work, and that whose wake-up the outage took.
        this.retrying ??= setTimeout(() => {
          this.retrying = undefined;
          this.next(() => this.sweep());
        }, RETRY_MS).unref();
      });
  }

  private async sweep(): Promise<void> {
    this.queued.clear();
    for (const { stream, version } of await this.foregrounds.heads()) {
      this.next(async () => {
        // This spares a start from folding every foreground.
        const [key, mark] = [`calculated ${stream}`, Buffer.from(String(version))];
        if ((await this.cache.get(key))?.equals(mark)) return;
        if ((await this.dispatch(stream, version)) === 0) await this.cache.set(key, mark);
      });
    }
  }

  private async dispatch(origin: string, version?: number): Promise<number> {
    const tip = await this.foregrounds.find(origin, version);
    const pending = tip ? pendingResults(tip.state) : [];
    for (const result of pending) if (!this.stopped) await this.queue(origin, result);
    return pending.length;
  }

  private async queue(origin: string, { uuid, calculation }: SavedResult): Promise<void> {
    const id = jobId(origin, calculation);
    if (this.queued.has(id)) return;
    this.queued.add(id);
    const order = { origin, result: uuid, calculation };
    const error = (await this.jobs.report(id).catch(() => undefined))?.error;
    if (error && FATAL.includes(error.code)) {
      const { code, detail } = error;
      return this.runner.record(order, { engine: ENGINE, error: { code, detail } });
    }
    await this.jobs.start(CALCULATE, order, { id, origin }).catch((failure: unknown) => {
      this.queued.delete(id);
      throw failure;
    });
    if (calculation.monteCarlo) await this.sampling.callForHelp(order);
  }
}
