import { impossible, listWarning, type Warning } from '#problem';
import { fragmentOf, modelOf } from '../model/lookup.js';
import { modelCycle } from '../model/rules.js';
import { BASELINE, type Foreground, type Fragment } from '../model/state.js';
import { type Findings, ModelRun, type Variation } from './model-run.js';
import { placesWith, Plan, type PlanStore, SOURCE } from './plan.js';
import type { Conditions, Run, Traversal } from './run.js';
import { unknownScenarios } from './settings.js';
import { unresolvedWarnings } from './unresolved.js';

export type { Variation };

/** The foreground that `state` reads under the name `origin`: the same object for the same version. */
export type Linked = (state: Foreground, origin: string) => Foreground;

interface Frame {
  readonly model: Fragment;
  readonly pass: ModelRun;
  run?: Run;
}

/** Runs a model and, once each, the models that it uses. */
export function traverse(
  state: Foreground,
  model: Fragment,
  given: Conditions,
  linked: Linked,
  plans: PlanStore = new Map(),
  variation: Variation = {},
): Traversal {
  if (model.parent !== null) {
    throw impossible(
      'not_a_model',
      `"${model.ref}" is part of the model "${modelOf(state, model).ref}". Ask for that one; ` +
        'its result by fragment shows this part.',
    );
  }
  const scenarios = [...new Set(given.scenarios)].filter((name) => name !== BASELINE);
  const conditions = { scenarios, basis: given.basis };
  const findings: Findings = { negativeBalances: [], warnings: [] };
  // Branches and versions share fragments, so a model is known by its state too.
  const frames = new Map<Foreground, Map<Fragment, Frame>>();
  const stack: Frame[] = [];
  const runs: Run[] = [];
  const enter = (state: Foreground, model: Fragment): void => {
    const plan = variation.plan?.(state, model) ?? Plan.of(state, model, conditions, plans);
    const pass = new ModelRun(plan, variation, findings);
    const frame = { model, pass };
    frames.set(state, (frames.get(state) ?? new Map<Fragment, Frame>()).set(model, frame));
    stack.push(frame);
  };

  enter(state, model);
  for (let current = stack.at(-1); current; current = stack.at(-1)) {
    const { pass } = current;
    const anchor = pass.advance();
    if (!anchor) {
      runs.push((current.run = pass.finish()));
      stack.pop();
      stack.at(-1)?.pass.enter(current.run);
      continue;
    }
    const { foreign, fragment } = anchor;
    const home = foreign ? linked(pass.plan.state, foreign.origin) : pass.plan.state;
    const needed = fragmentOf(home, fragment);
    const begun = frames.get(home)?.get(needed);
    if (!begun) enter(home, needed);
    else if (begun.run) pass.enter(begun.run);
    else {
      const path = stack.slice(stack.indexOf(begun)).map(({ model }) => model);
      throw modelCycle([...path, needed], scenarios);
    }
  }

  return new Traversed(runs, scenarios, findings);
}

/** A class, since a literal with a getter is slow to make, and a simulation makes one a run. */
class Traversed implements Traversal {
  readonly top: Run;
  readonly #findings: Findings;
  #warnings: Warning[] | undefined;

  constructor(
    readonly runs: readonly Run[],
    readonly scenarios: string[],
    findings: Findings,
  ) {
    this.top = runs.at(-1)!;
    this.#findings = findings;
  }

  get warnings(): Warning[] {
    return (this.#warnings ??= warningsOf(this.runs.toReversed(), this.scenarios, this.#findings));
  }
}

function warningsOf(runs: readonly Run[], scenarios: string[], findings: Findings): Warning[] {
  const states = new Set(scenarios.length ? runs.map(({ state }) => state) : []);
  const known = new Set([...states].flatMap((state) => [...state.scenarios.keys()]));
  const unobserved = runs.flatMap(({ plan, course }) =>
    placesWith(plan.sources, SOURCE.unobserved)
      .filter((index) => course.reached[index])
      .map((index) => course.places[index]!.fragment.ref),
  );
  return [
    ...unknownScenarios(scenarios, known),
    ...listWarning(
      'unobserved',
      'fragments',
      unobserved,
      (list) => `No value has been observed for ${list}, so the initial value stands in.`,
    ),
    ...listWarning(
      'negative_balance',
      'fragments',
      findings.negativeBalances,
      (list) => `The balance of ${list} is negative: the flow goes against its stated direction.`,
    ),
    ...unresolvedWarnings(runs.flatMap(({ course }) => course.unresolved)),
    ...findings.warnings,
  ];
}
