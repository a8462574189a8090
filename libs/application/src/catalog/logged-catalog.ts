import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { may, permitCatalog } from '#application/access';
import { Files, type StoredFile } from '#application/platform';
import { configuredView } from '#background';
import {
  type Archive,
  archiveInSteps,
  catalogOf,
  type CatalogView,
  isOrigin,
  requireOneUnit,
} from '#catalog';
import { EventLog } from '#event-log';
import { Problem, unknownName } from '#problem';
import { BUILT_IN_METHODS, BUILT_IN_ORIGIN, BUILT_IN_QUANTITIES, builtInQuantity } from '#quantity';
import { Catalog } from './catalog.js';
import {
  type CatalogCommit,
  type CatalogEvent,
  contentOf,
  isCatalog,
  isConfiguration,
} from './events.js';
import { type Recorded, type Resource, resourcesOf, viewOfResources } from './resources.js';
import { inTurns } from './turns.js';

const MOST_BYTES_HELD = 384 * 2 ** 20;
const MOST_VERSIONS_HELD = 64;
/** An entity's objects and index entries, beside the stored bytes. */
const BYTES_PER_ENTITY = 600;

const BUILT_IN_ENTITIES = catalogOf(BUILT_IN_ORIGIN, {
  quantities: [...BUILT_IN_QUANTITIES, ...BUILT_IN_METHODS.map(({ quantity }) => quantity)],
  factors: BUILT_IN_METHODS.flatMap(({ factors }) => factors),
});
const BUILT_IN: CatalogView = {
  ...BUILT_IN_ENTITIES,
  quantity: (key) => builtInQuantity(key) ?? BUILT_IN_ENTITIES.quantity(key),
};

interface Opened {
  readonly view: CatalogView;
  readonly commits: readonly CatalogCommit[];
  /** By hash, for other versions to share. */
  readonly archives: ReadonlyMap<string, Archive>;
  readonly bytes: number;
}

async function viewer(
  origin: string,
  commits: readonly Recorded[],
  archives: ReadonlyMap<string, Archive>,
): Promise<(commits: readonly Recorded[]) => CatalogView> {
  const at = { origin, version: commits.length };
  const base = await inTurns(viewOfResources(at, resourcesOf(commits), archives));
  return (all) => configuredView(base, all.flatMap(({ events }) => events).filter(isConfiguration));
}

/** Opens a version of an origin from its stream and the archives that it names. */
@Injectable()
export class LoggedCatalog extends Catalog {
  private readonly held = new LRUCache<string, Opened>({
    max: MOST_VERSIONS_HELD,
    maxSize: MOST_BYTES_HELD,
    // An origin larger than the limit is held alone, rather than opened for every request.
    sizeCalculation: ({ bytes }) => Math.min(bytes, MOST_BYTES_HELD),
  });
  private readonly opening = new Map<string, Promise<CatalogView>>();

  constructor(
    private readonly log: EventLog,
    private readonly files: Files,
  ) {
    super();
  }

  async latest(origin: string): Promise<number | undefined> {
    if (origin === BUILT_IN_ORIGIN) return BUILT_IN.version;
    const head = isOrigin(origin) ? await this.log.head(origin) : undefined;
    return head && isCatalog(head) ? head.version : undefined;
  }

  async origins(): Promise<string[]> {
    const imported = (await this.log.heads()).filter(isCatalog).map(({ stream }) => stream);
    return [BUILT_IN_ORIGIN, ...imported.filter((origin) => may(origin))].sort();
  }

  async open(origin: string, version?: number): Promise<CatalogView> {
    const held = version === undefined ? undefined : this.held.get(`${origin}@${version}`);
    if (held) {
      permitCatalog(origin);
      return held.view;
    }
    const wanted = await this.version(origin, version);
    if (origin === BUILT_IN_ORIGIN) return BUILT_IN;
    const key = `${origin}@${wanted}`;
    const known = this.held.get(key)?.view ?? this.opening.get(key);
    if (known) return known;
    const opening = this.load(origin, wanted)
      .then((opened) => {
        this.held.set(key, opened);
        return opened.view;
      })
      .finally(() => this.opening.delete(key));
    this.opening.set(key, opening);
    return opening;
  }

  /** The version that a read means, once it is known to exist. */
  async version(origin: string, version?: number): Promise<number> {
    const latest = await this.latest(origin);
    if (latest === undefined) throw await this.unknown(origin);
    permitCatalog(origin);
    if (version === undefined || (version >= 1 && version <= latest)) return version ?? latest;
    const message = `${origin} has no version ${version}. Its newest is ${latest}.`;
    throw new Problem('not_found', 'unknown_version', message);
  }

  /** An origin's commits up to a version. The built-in one has none. */
  async commits(origin: string, version?: number): Promise<readonly CatalogCommit[]> {
    const to = await this.version(origin, version);
    const held = this.held.peek(`${origin}@${to}`);
    return held?.commits ?? this.log.read<CatalogEvent>(origin, { to });
  }

  /** Opens the resources that `commits` give, and returns a function that configures them. */
  async configurable(
    origin: string,
    commits: readonly Recorded[],
  ): Promise<(commits: readonly Recorded[]) => CatalogView> {
    return viewer(origin, commits, await this.archives(resourcesOf(commits)));
  }

  /** Refuses resources that are out of the order of their imports, and disagree on a unit. */
  async requireOneUnit(origin: string, commits: readonly Recorded[]): Promise<void> {
    const resources = resourcesOf(commits);
    const isPlain = resources.every(
      ({ version, counts, interfaces }, index) =>
        version < (resources[index - 1]?.version ?? Infinity) &&
        (counts.processes === 0 || interfaces.includes('background')),
    );
    if (!isPlain && resources.length > 1)
      requireOneUnit(origin, [...(await this.archives(resources)).values()]);
  }

  private async load(origin: string, version: number): Promise<Opened> {
    const commits = await this.log.read<CatalogEvent>(origin, { to: version });
    const resources = resourcesOf(commits);
    const archives = await this.archives(resources);
    const bytes = resources.reduce(
      (sum, { archive, counts }) =>
        sum + archive.size + (counts.processes + counts.flows) * BYTES_PER_ENTITY,
      0,
    );
    const view = (await viewer(origin, commits, archives))(commits);
    return { view: Object.assign(view, { content: contentOf(commits) }), commits, archives, bytes };
  }

  private async archives(resources: readonly Resource[]): Promise<Map<string, Archive>> {
    const archives = new Map<string, Archive>();
    for (const { archive } of resources) archives.set(archive.hash, await this.archive(archive));
    return archives;
  }

  private async archive({ hash }: StoredFile): Promise<Archive> {
    const sharing = [...this.held.values()].find(({ archives }) => archives.has(hash));
    return sharing?.archives.get(hash) ?? inTurns(archiveInSteps(await this.files.bytes(hash)));
  }

  private async unknown(origin: string): Promise<Problem> {
    const code = 'unknown_origin';
    if (isOrigin(origin) && (await this.log.head(origin))) {
      const message = `${origin} is a foreground, not imported reference data. Read it under /v1/foregrounds/${origin}.`;
      return new Problem('not_found', code, message);
    }
    const candidates = await this.origins();
    return unknownName({
      kind: 'not_found',
      code,
      what: 'origin',
      name: origin,
      place: 'the catalog',
      candidates,
    });
  }
}
