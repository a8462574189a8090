import type { Archive } from './archive.js';
import { ArchiveBuilder } from './archive-builder.js';
import type { CatalogView, OriginVersion } from './catalog-view.js';
import type { Entity, Exchange, Factor, Flow, Process, Quantity } from './entities.js';
import { atOnce, eachInSteps, type Steps } from './steps.js';
import { openArchive } from './stored-archive.js';

interface Merged<E> {
  readonly all: readonly E[];
  readonly find: (key: string) => E | undefined;
  readonly indexes: ReadonlyMap<string, number>;
}

/** A later entity takes the place of an earlier one with its UUID, and takes over its ref. */
function* merge<E extends Entity>(
  lists: readonly (readonly E[])[],
  replace: (earlier: E, later: E) => E = (_, later) => later,
): Steps<Merged<E>> {
  const all: E[] = [];
  const indexes = new Map<string, number>();
  const refs = new Map<string, string>();
  for (const list of lists) {
    yield* eachInSteps(list, (entity) => {
      const index = indexes.get(entity.uuid);
      if (index === undefined) indexes.set(entity.uuid, all.push(entity) - 1);
      else all[index] = replace(all[index]!, entity);
      if (entity.ref !== entity.uuid) refs.set(entity.ref, entity.uuid);
    });
  }
  if (lists.length > 1) {
    // A link must lead back to its entity, so one that has lost its ref goes by its UUID.
    yield* eachInSteps(all, (entity, index) => {
      const { uuid, ref } = entity;
      if ((refs.get(ref) ?? uuid) === uuid) return;
      all[index] = { ...entity, properties: entity.properties, ref: uuid };
    });
  }
  const find = (key: string): E | undefined => {
    const index = indexes.get(refs.get(key) ?? key) ?? indexes.get(key.toLowerCase());
    return index === undefined ? undefined : all[index];
  };
  return { all, find, indexes };
}

/** By a process's index in the view: the first archive that holds it, and its index there. */
function* holders(
  { all, indexes }: Merged<Process>,
  archives: readonly Archive[],
): Steps<Record<'archive' | 'position', Int32Array>> {
  const archive = new Int32Array(all.length).fill(-1);
  const position = new Int32Array(all.length);
  for (const [rank, { processes }] of archives.entries()) {
    yield* eachInSteps(processes, ({ uuid }, own) => {
      const index = indexes.get(uuid);
      if (index === undefined || archive[index] !== -1) return;
      archive[index] = rank;
      position[index] = own;
    });
  }
  return { archive, position };
}

/** A file may only refer to an entity, and then knows less of it than one that holds it. */
function isOnlyNamed({ properties }: Entity): boolean {
  return properties.referenceOnly === true;
}

/** The archives that give exchanges, and those that give factors, each in the order to ask them. */
export type Serving = Readonly<Record<'exchanges' | 'factors', readonly Archive[]>>;

/** An origin made of archives. An entity of a later one comes before that of an earlier one. */
export function viewOf(at: OriginVersion, archives: readonly Archive[]): CatalogView {
  return atOnce(viewInSteps(at, archives));
}

export function* viewInSteps(
  { origin, version }: OriginVersion,
  archives: readonly Archive[],
  serving: Serving = { exchanges: archives.toReversed(), factors: archives.toReversed() },
): Steps<CatalogView> {
  const quantities = yield* merge(
    archives.map((archive) => archive.quantities),
    (earlier, later) => (isOnlyNamed(later) && earlier.unit === later.unit ? earlier : later),
  );
  // A file of methods repeats a database's flows, but seldom their densities or heating values.
  const flows = yield* merge(
    archives.map((archive) => archive.flows),
    (earlier, later) => {
      if (earlier.quantity !== later.quantity) return later;
      const amounts = { ...earlier.amounts, ...later.amounts };
      return { ...(isOnlyNamed(later) ? earlier : later), amounts };
    },
  );
  const processes = yield* merge(archives.map((archive) => archive.processes));
  const held = yield* holders(processes, serving.exchanges);
  return {
    origin,
    version,
    quantities: quantities.all,
    flows: flows.all,
    processes: processes.all,
    quantity: quantities.find,
    flow: flows.find,
    process: processes.find,
    processIndex: (process) => processes.indexes.get(process),
    exchanges(process) {
      const index = processes.indexes.get(process);
      if (index === undefined) return [];
      return serving.exchanges[held.archive[index]!]?.exchanges(held.position[index]!) ?? [];
    },
    factors(method) {
      for (const archive of serving.factors) {
        const factors = archive.factors(
          archive.quantities.findIndex(({ uuid }) => uuid === method),
        );
        if (factors.length > 0) return factors;
      }
      return [];
    },
  };
}

export interface PlainEntities {
  readonly quantities?: readonly Quantity[];
  readonly flows?: readonly Flow[];
  readonly processes?: readonly (Process & { readonly exchanges: readonly Exchange[] })[];
  readonly factors?: readonly Factor[];
}

export function archiveOf({ quantities, flows, processes, factors }: PlainEntities): Archive {
  const builder = new ArchiveBuilder();
  for (const quantity of quantities ?? []) builder.addQuantity(quantity);
  for (const flow of flows ?? []) builder.addFlow(flow);
  for (const process of processes ?? []) builder.addProcess(process, process.exchanges);
  for (const factor of factors ?? []) builder.addFactor(factor);
  return openArchive(builder.finish().bytes);
}

/** A view of plain entities, checked as an import would check them. */
export function catalogOf(origin: string, entities: PlainEntities, version = 1): CatalogView {
  return viewOf({ origin, version }, [archiveOf(entities)]);
}
