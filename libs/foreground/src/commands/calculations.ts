import { z } from 'zod';
import { isOrigin } from '#catalog';
import { impossible } from '#problem';
import { BIOGENIC } from '#quantity';
import { modelOf, requireResult } from '../model/lookup.js';
import type { Calculation, Sampling } from '../model/results.js';
import { BASELINE, type Foreground, type Named, type Sourced } from '../model/state.js';
import { defineCommand, Edit } from './edit.js';
import { type EntityName, entityName, handle, label, newRef } from './fields.js';
import { resolveMethod } from './observations.js';
import {
  ownId,
  pinnedCatalog,
  pinnedForeground,
  requireFreeRef,
  resolveFragment,
  textOf,
} from './resolve.js';
import { refuseInUse } from './views.js';

const MOST_NAMED = 200;

const MOST_TOTALS = 10_000_000;

const sampling = z.strictObject({
  runs: z.int().min(2).max(1_000_000).default(10_000),
  seed: z.int().min(0).default(1),
  against: z
    .array(z.union([handle, z.array(handle).max(MOST_NAMED)]))
    .max(7)
    .default([])
    .describe('Scenarios, or lists of them, to compare on the same samples; `baseline` is one.'),
});

const active = (names: readonly string[]): string[] =>
  [...new Set(names)].filter((name) => name !== BASELINE);

function samplingOf(asked: z.output<typeof sampling>, methods: number): Sampling {
  const against = asked.against.map((each) => active([each].flat()));
  const totals = asked.runs * methods * (1 + against.length);
  if (totals <= MOST_TOTALS) return { ...asked, against, generator: 'ziggurat' };
  throw impossible(
    'too_many_runs',
    `Runs × methods × scenarios is ${totals}, and may be at most ${MOST_TOTALS}. Ask for fewer.`,
  );
}

const named = ({ uuid, ref, name }: Named): Named => ({ uuid, ref, name });

/** One method, or all that an origin has. */
function methodsOf(edit: Edit, name: EntityName): Sourced[] {
  const text = textOf(name);
  const isWhole = isOrigin(text) && ownId(edit, 'quantity', name) === undefined;
  const origin = text === edit.state.origin ? null : text;
  const home = isWhole ? (origin ? pinnedForeground(edit, origin) : edit.state) : undefined;
  const quantities = home
    ? [...home.quantities.sortBy(({ ref }) => ref).values()]
    : isWhole && pinnedCatalog(edit, text)?.quantities;
  if (!quantities) {
    const method = resolveMethod(edit, name);
    return [{ origin: method.origin, ...named(method) }];
  }
  const methods = quantities.filter(({ indicator }) => indicator !== undefined);
  if (methods.length) return methods.map((method) => ({ origin, ...named(method) }));
  throw impossible(
    'not_a_method',
    `${text} has no impact methods. Name an origin that has, or a method's link.`,
  );
}

export const calculate = defineCommand(
  z
    .strictObject({
      type: z.literal('calculate'),
      ref: newRef.optional().describe("By default, its UUID. A result's ref computes it anew."),
      name: label.optional(),
      model: entityName,
      kind: z.enum(['lci', 'lcia']).default('lcia'),
      scenarios: z.array(handle).max(MOST_NAMED).default([]),
      basis: z.enum(['best', 'observed', 'initial']).default('best'),
      methods: z
        .array(entityName)
        .max(MOST_NAMED)
        .default([])
        .describe("Each a method's link, or an origin for all its methods."),
      match: z.enum(['best', 'id']).default('best'),
      biogenic: z.enum(BIOGENIC).optional().describe('By default, as the method has it.'),
      locale: z.string().trim().min(1).max(100).optional().describe('For regional factors.'),
      by: z.array(z.enum(['stage', 'fragment', 'anchor', 'flow'])).default([]),
      monteCarlo: sampling.optional().describe('Also draws the uncertain values, many times.'),
    })
    .refine(({ kind, methods }) => kind === 'lci' || methods.length > 0, {
      path: ['methods'],
      error: 'Required: at least one method, unless "kind" is "lci"',
    })
    .refine(
      ({ kind, methods, by, monteCarlo }) =>
        kind !== 'lci' || (methods.length + by.length === 0 && !monteCarlo),
      {
        path: ['kind'],
        error: 'An inventory takes no "methods", no "by" and no "monteCarlo"',
      },
    )
    .describe('Asks for a result, which a worker computes and records as a later commit.'),
  (command, edit) => {
    const { state, surroundings } = edit;
    const model = resolveFragment(edit, command.model);
    if (model.parent !== null) {
      throw impossible(
        'not_a_model',
        `"${model.ref}" is part of the model "${modelOf(state, model).ref}". Calculate that one.`,
      );
    }
    // What this pins is kept with the calculation alone, and the foreground stays as it was.
    const reading = new Edit(state, surroundings);
    const methods = command.methods.flatMap((name) => methodsOf(reading, name));
    const calculation: Calculation = {
      id: surroundings.newUuid(),
      kind: command.kind,
      origin: state.origin,
      version: surroundings.stamp.version,
      pins: [...reading.state.pins.sortBy((_, origin) => origin)].map(([origin, pin]) => ({
        origin,
        ...pin,
      })),
      model: named(model),
      scenarios: active(command.scenarios),
      basis: command.basis,
      methods: [...new Map(methods.map((each) => [`${each.origin} ${each.uuid}`, each])).values()],
      match: command.match,
      ...(command.biogenic && { biogenic: command.biogenic }),
      ...(command.locale && { locale: command.locale }),
      by: [...new Set(command.by)].filter((part) => part !== 'stage'),
      ...(command.monteCarlo && { monteCarlo: samplingOf(command.monteCarlo, methods.length) }),
    };
    const { ref, name } = command;
    const id = ref === undefined ? undefined : ownId(edit, 'result', ref);
    if (id !== undefined) {
      if (name) edit.emit({ type: 'EntityRenamed', entity: { type: 'result', id }, name });
      return edit.emit({ type: 'CalculationRequested', result: id, calculation });
    }
    if (ref !== undefined) requireFreeRef(edit, 'result', ref);
    const uuid = surroundings.newUuid();
    const result = { uuid, ref: ref ?? uuid, name: name ?? ref ?? model.name };
    edit.emit({ type: 'ResultCreated', result, calculation });
  },
);

export const cancelCalculation = defineCommand(
  z
    .strictObject({ type: z.literal('cancel_calculation'), result: entityName })
    .describe('Stops the work on a result that is still pending.'),
  ({ result }, edit) => {
    const key = ownId(edit, 'result', result) ?? textOf(result);
    const { uuid, ref, calculation } = requireResult(edit.state, key, 'impossible');
    if (edit.state.outcomes.has(calculation.id)) {
      throw impossible(
        'not_pending',
        `The calculation of "${ref}" has ended, so nothing is left to cancel.`,
      );
    }
    const error = { code: 'cancelled', detail: `${edit.surroundings.stamp.author} cancelled it.` };
    edit.emit({
      type: 'CalculationFailed',
      result: uuid,
      calculation: calculation.id,
      engine: null,
      error,
    });
  },
);

export const deleteResult = defineCommand(
  z.strictObject({ type: z.literal('delete_result'), result: entityName }),
  ({ result }, edit) => {
    const key = ownId(edit, 'result', result) ?? textOf(result);
    const { uuid, ref } = requireResult(edit.state, key, 'impossible');
    const views = edit.state.views.filter(({ definition }) => definition.results.includes(uuid));
    refuseInUse(`The result "${ref}" is shown by`, 'view', views.values());
    edit.emit({ type: 'ResultDeleted', result: uuid });
  },
);

const READ = ['pins', 'quantities', 'flows', 'fragments', 'parameters'] as const;

/** A result reads a whole version, so an edit that came after it in its commit would count too. */
export function checkCalculatedLast(before: Foreground, { state, surroundings }: Edit): void {
  if (before.lastCalculated !== surroundings.stamp.version) return;
  if (READ.every((part) => before[part] === state[part])) return;
  throw impossible(
    'edit_after_calculation',
    'This changes the model after a "calculate" in the same commit, whose result would include ' +
      'the change. Put it before the "calculate", or in a commit of its own.',
  );
}
