import { impossible, type Warning } from '#problem';
import { flowOf } from '../model/lookup.js';
import { convertFlow } from '../model/rules.js';
import type { Foreground, Fragment, ModelAnchor, SelfUse } from '../model/state.js';
import { Cutoffs, overflow, type Port } from './boundary.js';
import { courseOf, REACH } from './course.js';
import { type Balance, childPlaces, STEP } from './layout.js';
import type { Plan } from './plan.js';
import { Run, type SubModel, type Tie } from './run.js';

const NEGLIGIBLE_SUM = 1e-10;
/** Marks a child of a model anchor for which the model's boundary has nothing. */
const SKIP = 3;

/** What a run fills in, by place. */
export interface Room {
  readonly weights: Float64Array;
  readonly reached: Uint8Array;
}

export function roomFor({ values: { length } }: Plan): Room {
  return { weights: new Float64Array(length), reached: new Uint8Array(length) };
}

/** Ways to run models for whoever asks what other values would give. */
export interface Variation {
  /**
   * `keep` leaves flows on a boundary that net to zero. `enter` also goes on past a magnitude of
   * zero, and so reaches all that other values could.
   */
  readonly zeros?: 'keep' | 'enter';
  /** Stands in for a copy of `plan.values`. The run keeps the array, and writes computed values in. */
  readonly values?: (plan: Plan) => Float64Array;
  /** Stands in for new arrays of zeros, for a caller that is done with one run before the next. */
  readonly room?: (plan: Plan) => Room;
  /** Says why `values` gave NaN at a place. */
  readonly fault?: (plan: Plan, index: number) => Error | undefined;
  /** Stands in for looking up or making a model's plan. */
  readonly plan?: (state: Foreground, model: Fragment) => Plan;
  /** Stands in for the guess at what a model means by using its own product. */
  readonly selfUse?: (plan: Plan) => SelfUse | undefined;
}

/** What a traversal notices along the way. */
export interface Findings {
  readonly negativeBalances: string[];
  readonly warnings: Warning[];
}

/** One pass over a model's places. It halts at each sub-model, so nesting needs no call stack. */
export class ModelRun {
  private readonly values: Float64Array;
  private readonly weights: Float64Array;
  private readonly reached: Uint8Array;
  private readonly subs = new Map<number, SubModel>();
  private readonly ports: (Port | undefined)[] = [];
  private readonly cutoffs: Cutoffs;
  private next = 0;

  constructor(
    readonly plan: Plan,
    private readonly variation: Variation,
    private readonly findings: Findings,
  ) {
    this.values = variation.values?.(plan) ?? plan.values.slice();
    ({ weights: this.weights, reached: this.reached } = (variation.room ?? roomFor)(plan));
    this.cutoffs = new Cutoffs(plan.layout.places[0]!.fragment);
  }

  /** Goes on to the next model anchor, whose run `enter` must then be given, or to the end. */
  advance(): ModelAnchor | undefined {
    const { plan, values, weights, reached } = this;
    const { places, parent, end, step, k, isOwnNode, balances, faults } = plan.layout;
    const stopsAtZero = this.variation.zeros !== 'enter';
    for (let index = this.next; index < values.length;) {
      if (reached[index] === SKIP) {
        reached[index] = REACH.none;
        index = end[index]!;
        continue;
      }
      const value = values[index]!;
      const action = step[index];
      const isNode = index === 0 && isOwnNode;
      const magnitude = index === 0 ? value : weights[parent[index]!]! * value;
      const weight = isNode ? 1 : magnitude * k[index]! + 0;
      if (Number.isNaN(value)) throw this.fault(index);
      if (action === STEP.fault) throw faults.get(index)!;
      if (!Number.isFinite(weight)) throw overflow(places[index]!.fragment);
      weights[index] = weight;
      if (magnitude === 0 && (stopsAtZero || isNode)) {
        reached[index] = REACH.stopped;
        index = end[index]!;
        continue;
      }
      reached[index] = REACH.entered;
      if (action === STEP.cutoff) this.cutOff(index, magnitude);
      else if (action === STEP.balance) this.settle(balances.get(index)!, isNode ? value : 1);
      else if (action === STEP.model) {
        this.next = index;
        return places[index]!.anchor as ModelAnchor;
      }
      index++;
    }
    return undefined;
  }

  enter(run: Run): void {
    const { plan, values, weights } = this;
    const { places } = plan.layout;
    const index = this.next++;
    const { fragment, anchor, direction } = places[index]!;
    const wanted = flowOf(plan.state, (anchor as ModelAnchor).flow);
    const { boundary } = run;
    const remaining = [...boundary.keys()];
    const take = (uuid: string): number | undefined => {
      const at = remaining.findIndex((entry) => boundary[entry]!.flow.uuid === uuid);
      return at < 0 ? undefined : remaining.splice(at, 1)[0];
    };
    const entry = take(wanted.uuid) ?? -1;
    const driving = boundary[entry];
    if (!driving || driving.value === 0) {
      throw impossible(
        'missing_anchor_flow',
        `"${fragment.ref}" drives the model "${run.model.ref}" by "${wanted.name}", but ` +
          `${driving ? 'its amount there is zero' : 'that flow is not on its boundary'}. ` +
          "Give the flow an amount in that model, or change the anchor's flow.",
        { fragment: fragment.ref, flow: wanted.ref },
      );
    }
    const driver = { entry, factor: convertFlow(fragment, driving.flow, wanted) };
    const amount = driving.value * driver.factor;
    const sign = driving.direction === direction ? -1 : 1;
    const scale = (sign * weights[index]!) / amount;
    if (!Number.isFinite(scale)) throw overflow(fragment);
    weights[index] = scale;

    const taken = new Map<number, Tie>();
    for (const child of childPlaces(plan.layout, index)) {
      const place = places[child]!;
      const entry = take(place.flow.uuid) ?? -1;
      const given = boundary[entry];
      if (!given) {
        this.reached[child] = SKIP;
        continue;
      }
      const size = convertFlow(place.fragment, given.flow, place.flow);
      const factor = given.direction === place.direction ? size : -size;
      values[child] = given.value * factor;
      taken.set(child, { entry, factor });
    }
    for (const entry of remaining) {
      this.cutoffs.port(boundary[entry]!).add(scale * boundary[entry]!.value);
    }
    this.subs.set(index, { run, scale, amount, sign, driver, taken, remaining });
  }

  finish(): Run {
    const { plan, values, variation, findings } = this;
    const { fragment, flow } = plan.layout.places[0]!;
    const reference = { flow, state: plan.state, direction: fragment.direction, value: values[0]! };
    const boundary = this.cutoffs.close(reference, {
      keepsZeros: variation.zeros !== undefined,
      stated: fragment.selfUse ?? variation.selfUse?.(plan),
      warnings: findings.warnings,
    });
    const course = courseOf(plan.layout, this.reached);
    return new Run(plan, course, values, this.weights, this.subs, boundary);
  }

  private fault(index: number): Error {
    return this.variation.fault?.(this.plan, index) ?? this.plan.fault(index);
  }

  private cutOff(index: number, magnitude: number): void {
    const { layout, state } = this.plan;
    const { flow, direction } = layout.places[index]!;
    const port = (this.ports[layout.port[index]!] ??= this.cutoffs.port({
      flow,
      state,
      direction: 'Input',
    }));
    port.add(direction === 'Input' ? magnitude : -magnitude);
  }

  /** Gives the balance child the value that makes the node's inflows and outflows equal. */
  private settle({ child, others, inflows, ownInflow, factor }: Balance, own: number): void {
    const { plan, values } = this;
    let [inflow, outflow] = [0, 0];
    for (let at = -1; at < others.length; at++) {
      if (at >= 0 && Number.isNaN(values[others[at]!])) throw this.fault(others[at]!);
      const amount = at < 0 ? own * ownInflow : values[others[at]!]! * inflows[at]!;
      if (amount > 0) inflow += amount;
      else outflow -= amount;
    }
    const sum = inflow - outflow;
    const { fragment } = plan.layout.places[child]!;
    if (!Number.isFinite(sum)) throw overflow(fragment);
    const value = Math.abs(sum) <= NEGLIGIBLE_SUM * Math.max(inflow, outflow) ? 0 : sum * factor;
    if (value < 0) this.findings.negativeBalances.push(fragment.ref);
    values[child] = value;
  }
}
