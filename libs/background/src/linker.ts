import type { CatalogView, Exchange } from '#catalog';
import { allocationFor } from './allocation.js';
import {
  directionAt,
  flowAt,
  NO_FLOW,
  oppositePort,
  portFinder,
  type PortFinder,
  type Products,
  productsOf,
} from './products.js';

/** One exchange of a product, allocated and linked. */
export interface Link {
  readonly port: number;
  /** Per reference unit: of the provider's product, or without one of the flow itself. */
  readonly amount: number;
  readonly provider: number | undefined;
  readonly doubt: 'ambiguous_provider' | 'missing_provider' | undefined;
}

export interface Recipe {
  readonly links: readonly Link[];
  readonly unallocated: boolean;
  /** Whether an exchange was left out because the data gives it no value. */
  readonly incomplete: boolean;
}

/** Applies the rules of allocation and linking to one product at a time. */
export class Linker {
  private readonly findPort: PortFinder;
  /** By the port of an exchange: the products that could serve it, greatest process UUID first. */
  private readonly offers = new Map<number, number[]>();
  /** The ports that a product would serve if its reference had a value. */
  private readonly emptyOffers = new Set<number>();

  constructor(
    private readonly view: CatalogView,
    private readonly products: Products,
  ) {
    this.findPort = portFinder(view);
    products.port.forEach((port, product) => {
      if (port === NO_FLOW) return;
      const served = oppositePort(port);
      if (products.value[product] === 0) this.emptyOffers.add(served);
      else if (this.offers.has(served)) this.offers.get(served)!.push(product);
      else this.offers.set(served, [product]);
    });
    for (const candidates of this.offers.values()) {
      candidates.sort((a, b) => (this.processOf(a) < this.processOf(b) ? 1 : -1));
    }
  }

  candidates(port: number): readonly number[] {
    return this.offers.get(port) ?? [];
  }

  /** The product's reference must have a value. */
  recipe(product: number): Recipe {
    const { view, products } = this;
    const process = this.processOf(product);
    const port = products.port[product]!;
    const flow = view.flows[flowAt(port)]?.uuid;
    const allocation = allocationFor(
      flow === undefined ? undefined : { flow, direction: directionAt(port) },
      productsOf(view, products, process).filter((other) => products.value[other] !== 0).length - 1,
    );
    const links: Link[] = [];
    let [unallocated, incomplete] = [false, false];
    for (const exchange of view.exchanges(process)) {
      if (exchange.isReference) continue;
      const share = allocation.share(exchange);
      incomplete ||= share === undefined;
      if (!share) continue;
      unallocated ||= allocation.overcounts(exchange);
      links.push(this.link(exchange, share / products.value[product]!));
    }
    return { links, unallocated, incomplete };
  }

  private link(exchange: Exchange, amount: number): Link {
    const port = this.findPort(exchange);
    if (exchange.provider !== undefined) {
      const supplier = this.offerOf(exchange.provider, oppositePort(port));
      if (supplier !== undefined) return { port, amount, provider: supplier, doubt: undefined };
      // Named on the side of its own reference, a process runs backwards: an avoided product.
      const avoided = this.offerOf(exchange.provider, port);
      if (avoided !== undefined) {
        return { port, amount: -amount, provider: avoided, doubt: undefined };
      }
    }
    const candidates = this.offers.get(port);
    if (candidates && candidates.length > 1) {
      return { port, amount, provider: candidates[0], doubt: 'ambiguous_provider' };
    }
    const missed = exchange.provider !== undefined || (!candidates && this.emptyOffers.has(port));
    const doubt = missed ? 'missing_provider' : undefined;
    return { port, amount, provider: candidates?.[0], doubt };
  }

  private offerOf(process: string, port: number): number | undefined {
    const { port: ports, value } = this.products;
    const offered = productsOf(this.view, this.products, process);
    return offered.find((own) => ports[own] === port && value[own] !== 0);
  }

  private processOf(product: number): string {
    return this.view.processes[this.products.process[product]!]!.uuid;
  }
}
