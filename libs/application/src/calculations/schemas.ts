import { z } from 'zod';
import { atParameter } from '#application/foreground';
import { monteCarloSchema } from '#application/monte-carlo';
import { entitySchema, offsetParameters, originVersionSchema } from '#application/platform';
import { inventorySchema, lciaSchema } from '#application/results';
import { type Foreground, linkOf, type SavedResult } from '#foreground';

export const resultListParameters = z.strictObject({ ...offsetParameters.shape, at: atParameter });
export type ResultListParameters = z.output<typeof resultListParameters>;

export const resultParameters = z.strictObject({
  at: atParameter,
  wait: z.coerce
    .number()
    .min(0)
    .max(300)
    .default(0)
    .describe('Seconds to wait for the outcome, if there is none yet.'),
});
export type ResultParameters = z.output<typeof resultParameters>;

const stampSchema = z.object({ version: z.number().int(), author: z.string(), time: z.string() });

export const savedResultSchema = entitySchema
  .extend({
    state: z.enum(['pending', 'done', 'failed']),
    kind: z.string(),
    model: entitySchema.describe('As it was named when the result was asked for.'),
    scenarios: z.array(z.string()).readonly(),
    basis: z.string(),
    methods: z.array(entitySchema),
    match: z.string(),
    biogenic: z.string().optional(),
    locale: z.string().optional(),
    by: z.array(z.string()).readonly(),
    monteCarlo: z
      .object({
        runs: z.number().int(),
        seed: z.number().int(),
        generator: z
          .string()
          .optional()
          .describe('Of normal deviates; absent for the polar method.'),
        against: z.array(z.array(z.string()).readonly()).readonly(),
      })
      .optional(),
    versions: z.array(originVersionSchema).describe('What it reads, the foreground first.'),
    properties: z.record(z.string(), z.unknown()),
    requested: stampSchema,
    recorded: stampSchema.nullable(),
    engine: z.string().nullable(),
    totals: z.array(z.object({ method: entitySchema, unit: z.string(), total: z.number() })),
    withheld: z.literal(true).optional().describe('Your grants do not allow its totals.'),
    error: z.object({ code: z.string(), detail: z.string() }).nullable(),
  })
  .meta({ id: 'SavedResult' });
export type SavedResultReply = z.infer<typeof savedResultSchema>;

export const resultDetailSchema = savedResultSchema.extend({
  progress: z.number().nullable().describe('From 0 to 1, while a worker computes it.'),
  reply: z
    .union([lciaSchema.extend({ monteCarlo: monteCarloSchema.optional() }), inventorySchema])
    .nullable()
    .describe('As `lcia` or `lci` gives it.'),
});
export type ResultDetail = z.infer<typeof resultDetailSchema>;

/** `outcomes` may be those of a later version than the result's. */
export function savedResultReply(
  state: Pick<Foreground, 'origin' | 'outcomes'>,
  result: SavedResult,
): SavedResultReply {
  const { id, origin, version, pins, model, methods, ...conditions } = result.calculation;
  const outcome = state.outcomes.get(id);
  const error = outcome && 'error' in outcome ? outcome.error : null;
  const totals = outcome && 'totals' in outcome ? outcome.totals : [];
  return {
    ...linkOf(state, result),
    state: error ? 'failed' : outcome ? 'done' : 'pending',
    ...conditions,
    model: linkOf(state, model),
    methods: methods.map((method) => linkOf(state, method)),
    versions: [{ origin, version }, ...pins.map(({ origin, version }) => ({ origin, version }))],
    properties: result.properties,
    requested: result.requested,
    recorded: outcome?.stamp ?? null,
    engine: outcome?.engine ?? null,
    totals: totals.map((total, index) => ({ ...total, method: linkOf(state, methods[index]!) })),
    error,
  };
}
