import { Worker } from 'node:worker_threads';
import { type ConnectedSettings, type JobProgress, toFailure } from '#application/module';
import { Problem } from '#problem';
import type { JobOrder, JobOutcome, ThreadMessage } from './messages.js';

/**
 * An idle thread never collects its garbage, so one that holds more than this is replaced. A warm
 * one may hold a database of the size of ecoinvent, which the next solve would have to open again.
 */
const MOST_IDLE_BYTES = { cold: 200 * 2 ** 20, warm: 400 * 2 ** 20 };

/** A warm thread gets this long to be asked about a larger database again. */
const GRACE_MS = 60_000;

/** Jobs make much short-lived garbage, and with the usual 48 MB spend long collecting it. */
const YOUNG_MB = 96;

interface RunningJob {
  onProgress(progress: JobProgress): void;
  end(outcome: JobOutcome): void;
}

/** One thread that runs one job at a time, and is replaced when it dies. */
export class JobThread {
  private thread?: Worker;
  private job?: RunningJob;
  private grace?: NodeJS.Timeout;
  private stopped = false;

  constructor(
    private readonly entry: URL,
    private readonly settings: ConnectedSettings,
    /** Whether to have a thread ready before a job needs it. */
    private readonly warm: boolean,
  ) {
    if (warm) this.thread = this.spawn();
  }

  /** Resolves once a thread that was started ahead has booted, or has failed to. */
  async ready(): Promise<void> {
    const { thread } = this;
    if (thread)
      await new Promise((resolve) => thread.once('message', resolve).once('exit', resolve));
  }

  /** After `stop` it never settles, so the job stays in the queue for the next start. */
  run(order: JobOrder, onProgress: RunningJob['onProgress']): Promise<JobOutcome> {
    return new Promise((end) => {
      if (this.stopped) return;
      clearTimeout(this.grace);
      this.job = { onProgress, end };
      (this.thread ??= this.spawn()).postMessage(order);
    });
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.grace);
    this.job = undefined;
    await this.retire();
  }

  private spawn(): Worker {
    const thread = new Worker(this.entry, {
      workerData: this.settings,
      resourceLimits: {
        maxYoungGenerationSizeMb: YOUNG_MB,
        maxOldGenerationSizeMb: this.settings.jobMegabytes,
      },
    });
    const died = (error: Error): void => {
      if (this.thread !== thread) return;
      this.thread = undefined;
      this.end({ kind: 'failed', failure: toFailure(this.explain(error)) });
    };
    return thread
      .on('message', (message: ThreadMessage) => this.receive(message))
      .on('error', died)
      .on('exit', (code) => died(new Error(`A job thread ended with code ${code}.`)));
  }

  private receive(message: ThreadMessage): void {
    if (message.kind === 'ready') return;
    if (message.kind === 'progress') return this.job?.onProgress(message.progress);
    if (message.heldBytes > MOST_IDLE_BYTES[this.warm ? 'warm' : 'cold'] && !this.stopped) {
      if (this.warm) this.grace = setTimeout(() => this.replace(), GRACE_MS).unref();
      else void this.retire();
    }
    this.end(message.outcome);
  }

  private replace(): void {
    void this.retire();
    this.thread = this.spawn();
  }

  private end(outcome: JobOutcome): void {
    this.job?.end(outcome);
    this.job = undefined;
  }

  private async retire(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    await thread?.terminate();
  }

  private explain(error: NodeJS.ErrnoException): Error {
    if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return error;
    return new Problem(
      'too_large',
      'out_of_memory',
      `The job needs more than ${this.settings.jobMegabytes} MB of memory. ` +
        'Start the server with a higher PRONGHORN_JOB_MEMORY, in megabytes.',
    );
  }
}
