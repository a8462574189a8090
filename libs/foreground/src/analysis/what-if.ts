import { Problem } from '#problem';
import type { Foreground, Fragment, Observation } from '../model/state.js';
import { ParameterValues } from '../parameters/values.js';
import { type Room, roomFor } from '../traversal/model-run.js';
import { placesWith, type Plan, SOURCE } from '../traversal/plan.js';
import type { UnitScore } from '../traversal/rates.js';
import type { Run, Traversal } from '../traversal/run.js';
import { sumsOf } from '../traversal/scores.js';
import { traverse } from '../traversal/traverse.js';

export interface PricedMethod {
  readonly uuid: string;
  readonly unitScore: UnitScore;
}

/** Other values for one evaluation. */
export interface Changes {
  /** Those of a foreground, if any of them differ. */
  parameters?(state: Foreground): ParameterValues | undefined;
  /** Changes a plan's values in place, once its formulas have been worked out. */
  values?(plan: Plan, values: Float64Array): void;
  /** Whether a model that uses its own product is read as it was at the base values. */
  readonly keepsSelfUse?: boolean;
}

interface Known {
  readonly run: Run;
  readonly formulas: readonly { index: number; observation: Observation; owner: Fragment }[];
  /** Used again by each evaluation: making them takes longer than the pass over them. */
  arrays?: Room & { readonly values: Float64Array };
}

/** Scores a model at values other than those in its log, with the same plans and the same pass. */
export class WhatIf {
  private readonly known = new Map<Foreground, Map<string, Known>>();
  private readonly parameterValues = new Map<Foreground, ParameterValues>();
  readonly methods: readonly PricedMethod[];

  /**
   * `base` has entered its zeros, so it holds all that any values could reach. Where that failed,
   * it has only kept them, and `obstacle` says why.
   */
  constructor(
    readonly base: Traversal,
    methods: readonly PricedMethod[],
    readonly obstacle?: Problem,
  ) {
    for (const run of base.runs) {
      const { plan, state, model } = run;
      const formulas = placesWith(plan.sources, SOURCE.formula).map((index) => ({
        index,
        observation: plan.observation(index)!,
        owner: plan.fragment(index),
      }));
      const models = this.known.get(state) ?? new Map<string, Known>();
      this.known.set(state, models.set(model.uuid, { run, formulas }));
    }
    const priced = new Set(obstacle ? base.runs.flatMap(({ course }) => course.entered) : []);
    this.methods = methods.map(({ uuid, unitScore }) => ({
      uuid,
      unitScore: obstacle
        ? (place, run) => (priced.has(place) ? unitScore(place, run) : this.blocked())
        : unitScore,
    }));
  }

  /** At the base values. */
  parameters(state: Foreground): ParameterValues {
    const found =
      this.parameterValues.get(state) ?? new ParameterValues(state, this.base.scenarios);
    this.parameterValues.set(state, found);
    return found;
  }

  /** The parameters that the formulas which were reached rest on, each after those that it uses. */
  parametersUsed(): Map<Foreground, string[]> {
    return new Map(
      [...this.known].map(([state, models]) => {
        const named = [...models.values()].flatMap(({ run, formulas }) =>
          formulas
            .filter(({ index }) => run.course.reached[index])
            .flatMap(({ observation }) => observation.formula!.parameters.map(({ uuid }) => uuid)),
        );
        return [state, this.parameters(state).ordered(new Set(named))];
      }),
    );
  }

  /** One for each method. */
  totals(changes: Changes): number[] {
    const { state, model, plan } = this.base.top;
    const faults = new Map<string, Problem>();
    const traversal = traverse(state, model, plan.conditions, this.linked, undefined, {
      plan: (state, model) => this.lookUp(state, model).run.plan,
      values: (plan) => this.valuesOf(plan, changes, faults),
      room: this.emptyRoom,
      fault: (plan, index) => faults.get(plan.layout.places[index]!.fragment.uuid),
      selfUse: changes.keepsSelfUse ? this.selfUse : undefined,
    });
    return this.methods.map(
      ({ uuid, unitScore }) => sumsOf(traversal, uuid, unitScore).get(traversal.top)!.total,
    );
  }

  private valuesOf(plan: Plan, changes: Changes, faults: Map<string, Problem>): Float64Array {
    const { values } = this.arraysOf(plan);
    values.set(plan.values);
    const parameters = changes.parameters?.(plan.state);
    if (parameters) {
      for (const { index, observation, owner } of this.lookUpPlan(plan).formulas) {
        try {
          values[index] = parameters.evaluate(observation, owner);
        } catch (error) {
          if (!(error instanceof Problem)) throw error;
          values[index] = NaN;
          faults.set(owner.uuid, error);
        }
      }
    }
    changes.values?.(plan, values);
    return values;
  }

  private readonly emptyRoom = (plan: Plan): Room => {
    const room = this.arraysOf(plan);
    room.weights.fill(0);
    room.reached.fill(0);
    return room;
  };

  private arraysOf(plan: Plan): NonNullable<Known['arrays']> {
    return (this.lookUpPlan(plan).arrays ??= { values: plan.values.slice(), ...roomFor(plan) });
  }

  private readonly selfUse = (plan: Plan): 'net' | 'pass_through' | undefined =>
    this.lookUpPlan(plan).run.closing.selfUse?.choice;

  private readonly linked = ({ pins }: Foreground, origin: string): Foreground => {
    const version = pins.get(origin)?.version;
    const states = [...this.known.keys()];
    return (
      states.find((each) => each.origin === origin && each.version === version) ?? this.blocked()
    );
  };

  private lookUpPlan({ state, layout }: Plan): Known {
    return this.lookUp(state, layout.places[0]!.fragment);
  }

  private lookUp(state: Foreground, { uuid }: { uuid: string }): Known {
    return this.known.get(state)?.get(uuid) ?? this.blocked();
  }

  private blocked(): never {
    throw this.obstacle ?? new Error('A run reached what the base traversal did not.');
  }
}
