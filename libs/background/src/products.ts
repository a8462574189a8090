import type { CatalogView, Direction, Exchange } from '#catalog';

/** The flow of a process that has no reference exchange. Such a process counts as it is written. */
export const NO_FLOW = -1;

/** Each reference exchange of each process is a product. They are in the processes' order. */
export interface Products {
  /** By product: the index of its process in the catalog view. */
  readonly process: Int32Array;
  /** By product: the port of its reference exchange, or `NO_FLOW`. */
  readonly port: Int32Array;
  /** By product: the signed value of its reference exchange; zero if the data gives none. */
  readonly value: Float64Array;
}

/** A port is a flow in one direction, as one number. */
export function portOf(flow: number, direction: Direction): number {
  return 2 * flow + (direction === 'Output' ? 1 : 0);
}

export function flowAt(port: number): number {
  return port >> 1;
}

export function directionAt(port: number): Direction {
  return port & 1 ? 'Output' : 'Input';
}

export function oppositePort(port: number): number {
  return port ^ 1;
}

export type PortFinder = (exchange: Pick<Exchange, 'flow' | 'direction'>) => number;

export function portFinder(view: CatalogView): PortFinder {
  const flows = new Map(view.flows.map(({ uuid }, index) => [uuid, index]));
  return ({ flow, direction }) => {
    const index = flows.get(flow);
    if (index === undefined) throw new Error(`${view.origin} lacks the flow ${flow}.`);
    return portOf(index, direction);
  };
}

export function findProducts(view: CatalogView): Products {
  const findPort = portFinder(view);
  const process: number[] = [];
  const port: number[] = [];
  const value: number[] = [];
  view.processes.forEach(({ uuid }, index) => {
    const references = new Map<number, number>();
    for (const exchange of view.exchanges(uuid)) {
      if (!exchange.isReference) continue;
      const at = findPort(exchange);
      references.set(at, (references.get(at) ?? 0) + (exchange.value ?? 0));
    }
    if (references.size === 0) references.set(NO_FLOW, 1);
    for (const [at, amount] of references) {
      process.push(index);
      port.push(at);
      value.push(amount);
    }
  });
  return {
    process: Int32Array.from(process),
    port: Int32Array.from(port),
    value: Float64Array.from(value),
  };
}

/** The products of the process with this UUID. */
export function productsOf(view: CatalogView, { process }: Products, uuid: string): number[] {
  const index = view.processIndex(uuid);
  if (index === undefined) return [];
  let [first, end] = [0, process.length];
  while (first < end) {
    const middle = (first + end) >>> 1;
    if (process[middle]! < index) first = middle + 1;
    else end = middle;
  }
  const found: number[] = [];
  while (process[first] === index) found.push(first++);
  return found;
}
