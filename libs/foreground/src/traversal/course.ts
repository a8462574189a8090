import type { Layout } from './layout.js';
import type { ModelPlace } from './run.js';

/** How far a run got at a place. */
export const REACH = { none: 0, stopped: 1, entered: 2 } as const;

/**
 * Which places a run reached. Most edits of a value leave that alone, and runs then share one
 * course, so whatever depends on no more than it can be kept under it.
 */
export class Course {
  private found: readonly number[] | undefined;
  private awaiting: readonly ModelPlace[] | undefined;

  constructor(
    readonly places: readonly ModelPlace[],
    readonly reached: Uint8Array,
  ) {}

  /** The places that were reached, in order. */
  get order(): readonly number[] {
    return (this.found ??= [...this.places.keys()].filter((index) => this.reached[index]));
  }

  /** Those that were reached with a magnitude. */
  get entered(): ModelPlace[] {
    return this.places.filter((_, index) => this.reached[index] === REACH.entered);
  }

  get unresolved(): readonly ModelPlace[] {
    return (this.awaiting ??= this.entered.filter(({ anchor }) => anchor.kind === 'unresolved'));
  }
}

const latest = new WeakMap<Layout, Course>();

export function courseOf(layout: Layout, reached: Uint8Array): Course {
  let course = latest.get(layout);
  if (!course || Buffer.compare(course.reached, reached) !== 0) {
    latest.set(layout, (course = new Course(layout.places, reached.slice())));
  }
  return course;
}
