import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryHandler,
} from '@nestjs/cqrs';
import { z } from 'zod';
import { methodLinks } from '#application/calculations';
import {
  commitBody,
  commitReply,
  commitSchema,
  Committer,
  Decider,
  Foregrounds,
  staleSchema,
} from '#application/foreground';
import type { Actor } from '#application/platform';
import {
  type At,
  commandSchema,
  type Foreground,
  type ModelCommand,
  type SavedResult,
} from '#foreground';
import { Staleness } from './staleness.js';

export const staleReplySchema = staleSchema.extend({ version: z.number().int() });
export type StaleReply = z.infer<typeof staleReplySchema>;

export class ListStale extends Query<StaleReply> {
  constructor(
    readonly origin: string,
    readonly at?: At,
  ) {
    super();
  }
}

@QueryHandler(ListStale)
export class ListStaleHandler implements IQueryHandler<ListStale> {
  constructor(
    private readonly foregrounds: Foregrounds,
    private readonly staleness: Staleness,
  ) {}

  async execute({ origin, at }: ListStale): Promise<StaleReply> {
    const state = await this.foregrounds.load(origin, at);
    return { version: state.version, ...(await this.staleness.of(state)) };
  }
}

export const refreshBody = z.strictObject({ message: commitBody.shape.message }).default({});

export const refreshSchema = z.object({
  commit: commitSchema.nullable().describe('Null if there was nothing to compute.'),
  results: staleSchema.shape.results.describe('Those that are being computed again.'),
  skipped: staleSchema.shape.results.describe('Stale, but their model is gone.'),
});
export type RefreshReply = z.infer<typeof refreshSchema>;

export class RefreshStale extends Command<RefreshReply> {
  constructor(
    readonly origin: string,
    readonly body: z.output<typeof refreshBody>,
    readonly actor: Actor,
  ) {
    super();
  }
}

class NothingToCompute extends Error {}

@CommandHandler(RefreshStale)
export class RefreshStaleHandler implements ICommandHandler<RefreshStale> {
  constructor(
    private readonly foregrounds: Foregrounds,
    private readonly staleness: Staleness,
    private readonly committer: Committer,
    private readonly decider: Decider,
  ) {}

  async execute({ origin, body, actor }: RefreshStale): Promise<RefreshReply> {
    // Otherwise "nothing to compute" might be said of a state that another process has left behind.
    await this.foregrounds.tip(origin);
    const reply: RefreshReply = { commit: null, results: [], skipped: [] };
    const request = { origin, actor, message: body.message ?? 'Compute the stale results again' };
    try {
      const commit = await this.committer.commit(request, async ({ state }, stamp) => {
        const { results } = await this.staleness.of(state);
        const saved = (uuid: string): SavedResult => state.results.get(uuid)!;
        reply.results = results.filter(({ uuid }) => hasModel(state, saved(uuid)));
        reply.skipped = results.filter(({ uuid }) => !hasModel(state, saved(uuid)));
        if (reply.results.length === 0) throw new NothingToCompute();
        return this.decider.decide(
          state,
          reply.results.map(({ uuid }) => again(saved(uuid))),
          stamp,
        );
      });
      return { ...reply, commit: commitReply(origin, commit) };
    } catch (error) {
      if (error instanceof NothingToCompute) return reply;
      throw error;
    }
  }
}

function hasModel({ fragments }: Foreground, { calculation }: SavedResult): boolean {
  return fragments.get(calculation.model.uuid)?.parent === null;
}

function again({ ref, calculation }: SavedResult): ModelCommand {
  const { kind, model, scenarios, basis, match, biogenic, locale, by, monteCarlo } = calculation;
  const asked = {
    kind,
    model: model.uuid,
    scenarios,
    basis,
    match,
    biogenic,
    locale,
    by,
    monteCarlo: monteCarlo && {
      runs: monteCarlo.runs,
      seed: monteCarlo.seed,
      against: monteCarlo.against,
    },
    methods: methodLinks(calculation),
  };
  return commandSchema.parse({ type: 'calculate', ref, ...asked });
}
