import {
  type Archive,
  type CatalogView,
  type Interface,
  INTERFACES,
  type OriginVersion,
  type Steps,
  viewInSteps,
} from '#catalog';
import type { CatalogCommit, ResourceImported } from './events.js';

const DEFAULT_PRIORITY = 50;

export type Recorded = Pick<CatalogCommit, 'version' | 'events'>;

/** One imported file of an origin. */
export interface Resource extends Omit<ResourceImported, 'priority'> {
  /** The version that imported it. */
  readonly version: number;
  readonly priority: number;
}

/** In the order in which they answer: the lowest priority number first, and then the newest. */
export function resourcesOf(commits: readonly Recorded[]): Resource[] {
  const resources = new Map<number, Resource>();
  for (const { version, events } of commits) {
    for (const event of events) {
      if (event.type === 'ResourceImported')
        resources.set(version, { priority: DEFAULT_PRIORITY, ...event, version });
      if (event.type !== 'PrioritySet') continue;
      resources.set(event.resource, {
        ...resources.get(event.resource)!,
        priority: event.priority,
      });
    }
  }
  return [...resources.values()].sort((a, b) => a.priority - b.priority || b.version - a.version);
}

export function interfacesOf(resources: readonly Pick<Resource, 'interfaces'>[]): Interface[] {
  return INTERFACES.filter((name) => resources.some(({ interfaces }) => interfaces.includes(name)));
}

/** `archives` holds each resource's content, by its hash. */
export function viewOfResources(
  at: OriginVersion,
  resources: readonly Resource[],
  archives: ReadonlyMap<string, Archive>,
): Steps<CatalogView> {
  const offering = (...names: Interface[]): Archive[] => [
    ...new Set(
      names.flatMap((name) =>
        resources
          .filter(({ interfaces }) => interfaces.includes(name))
          .map(({ archive }) => archives.get(archive.hash)!),
      ),
    ),
  ];
  // A list of exchanges without values must not hide one that has them.
  const serving = { exchanges: offering('background', 'exchange'), factors: offering('quantity') };
  return viewInSteps(at, offering('basic').reverse(), serving);
}
