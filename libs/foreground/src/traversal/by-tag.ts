import type { Foreground } from '../model/state.js';
import { foreignId, tagsOn } from '../model/tags.js';
import { Course } from './course.js';
import { type ModelPlace, Run, type Traversal, type Visit } from './run.js';
import type { Scores } from './scores.js';

// An anchor's score falls under the tag values that its fragment holds or gets from its anchor;
// failing any, under those of the nearest fragment around it, as with stages.

type Values = readonly string[];

function valuesAt(
  top: Foreground,
  { state }: Run,
  { fragment, anchor }: Visit,
  key: string,
): Values {
  const on = (holder: Foreground, id: string, mustPropagate: boolean): string[] =>
    tagsOn(holder, { type: 'resource', id })
      .filter((tag) => tag.key === key && (tag.propagate || !mustPropagate))
      .map(({ value }) => value);
  const [origin, uuid] =
    anchor.kind === 'process'
      ? [anchor.origin, anchor.process.uuid]
      : anchor.kind === 'fragment'
        ? [anchor.foreign?.origin, anchor.fragment]
        : [];
  const upstream = origin === undefined ? [] : [foreignId(origin, uuid), foreignId(origin)];
  const passed = [state, top].flatMap((holder) => upstream.flatMap((id) => on(holder, id, true)));
  return [...new Set([...on(state, fragment.uuid, false), ...passed])].sort();
}

/** By visit. Where it is empty, the values of the fragment that uses the model count. */
function valuesIn({ top }: Traversal, run: Run, key: string): Values[] {
  const all: Values[] = [];
  const around: Values[] = [];
  for (const visit of run.visits) {
    const own = valuesAt(top.state, run, visit, key);
    all.push(own.length ? own : (around[visit.parent] ?? []));
    // What a process passes on says nothing of the children that replace its exchanges.
    const held = valuesAt(top.state, run, { ...visit, anchor: { kind: 'node' } }, key);
    around.push(held.length ? held : (around[visit.parent] ?? []));
  }
  return all;
}

/** The total split by the values of a key. No values means untagged; several make one group. */
export function scoresByTag(
  traversal: Traversal,
  scores: Scores,
  method: string,
  key: string,
): { values: string[]; score: number }[] {
  const byRun = new Map<Run, Map<string, number>>();
  for (const run of traversal.runs) {
    const own = scores.byVisit.get(run);
    if (!own) continue;
    const groups = new Map<string, number>();
    const add = (group: string, score: number): void => {
      if (score !== 0) groups.set(group, (groups.get(group) ?? 0) + score);
    };
    const values = valuesIn(traversal, run, key);
    run.visits.forEach(({ sub, declared }, index) => {
      const group = JSON.stringify(values[index]);
      if (!sub || declared?.has(method)) return add(group, own[index] ?? NaN);
      for (const [inner, score] of byRun.get(sub.run) ?? []) {
        add(inner === '[]' ? group : inner, sub.scale * score);
      }
    });
    byRun.set(run, groups);
  }
  return [...(byRun.get(traversal.top) ?? [])]
    .map(([group, score]) => ({ values: JSON.parse(group) as string[], score }))
    .sort((a, b) => Math.abs(b.score) - Math.abs(a.score));
}

/** A traversal in which only the anchors that fall under a key, or one value of it, score. */
export function onlyTagged(traversal: Traversal, key: string, value?: string): Traversal {
  const matches = (values: Values): boolean | undefined =>
    values.length ? value === undefined || values.includes(value) : undefined;
  const verdicts = new Map(
    traversal.runs.map((run) => [run, valuesIn(traversal, run, key).map(matches)]),
  );

  // A model may be used both under the tag and outside it, so it has up to two variants.
  const wanted = new Map([[traversal.top, new Set([false])]]);
  for (const run of traversal.runs.toReversed()) {
    for (const isInside of wanted.get(run) ?? []) {
      run.visits.forEach(({ sub }, index) => {
        const counts = verdicts.get(run)?.[index] ?? isInside;
        if (sub) wanted.set(sub.run, (wanted.get(sub.run) ?? new Set<boolean>()).add(counts));
      });
    }
  }
  const variants = new Map<Run, Map<boolean, Run>>();
  const variant = (run: Run, isInside: boolean): Run => variants.get(run)!.get(isInside)!;
  for (const run of traversal.runs) {
    const copies = [...(wanted.get(run) ?? [])].map((isInside): [boolean, Run] => {
      const { plan, course, values, weights, closing } = run;
      const [places, subs] = [[...course.places], new Map(run.subs)];
      course.order.forEach((index, at) => {
        const counts = verdicts.get(run)?.[at] ?? isInside;
        const sub = subs.get(index);
        if (sub) subs.set(index, { ...sub, run: variant(sub.run, counts) });
        if (!counts) places[index] = silenced(places[index]!);
      });
      const filtered = new Course(places, course.reached);
      return [isInside, new Run(plan, filtered, values, weights, subs, closing)];
    });
    variants.set(run, new Map(copies));
  }
  const runs = [...variants.values()].flatMap((copies) => [...copies.values()]);
  const { scenarios, warnings } = traversal;
  return { top: variant(traversal.top, false), runs, scenarios, warnings };
}

function silenced(place: ModelPlace): ModelPlace {
  if (place.anchor.kind !== 'fragment')
    return { ...place, anchor: { kind: 'node' }, declared: undefined };
  // A declared score still stands in for its model, so what is tagged within must not count.
  const zeros = [...(place.declared ?? [])].map(
    ([id, score]) => [id, { ...score, value: 0 }] as const,
  );
  return { ...place, declared: zeros.length ? new Map(zeros) : undefined };
}
