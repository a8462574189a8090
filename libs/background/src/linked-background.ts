import { LRUCache } from 'lru-cache';
import type { CatalogView, Direction, OriginVersion } from '#catalog';
import { impossible, type Warning } from '#problem';
import { bitOf, codesOf, FAULT_BITS, type FindingCode } from './findings.js';
import type { LinkedSystem } from './linked-system.js';
import { Linker } from './linker.js';
import { type EntityLink, Names, type Port } from './names.js';
import { productsOf } from './products.js';
import { SupplyChain } from './supply-chain.js';
import { describeFindings } from './warnings.js';

/** A model asks about the same products after nearly every edit. */
const CHAINS_HELD = 64;

export type ProductExchange = {
  readonly flow: EntityLink;
  readonly direction: Direction;
  readonly amount: number;
} & (
  | { readonly provider: number; readonly exterior?: undefined }
  | { readonly provider?: undefined; readonly exterior: Port }
);

/** A linked system beside the entities that it was made from. It answers all but the solves. */
export class LinkedBackground implements OriginVersion {
  readonly origin: string;
  readonly version: number;
  readonly names: Names;
  private madeLinker?: Linker;
  private readonly chains = new LRUCache<string, SupplyChain>({ max: CHAINS_HELD });
  private readonly described = new WeakMap<SupplyChain, readonly Warning[]>();

  constructor(
    readonly view: CatalogView,
    readonly system: LinkedSystem,
  ) {
    this.origin = view.origin;
    this.version = view.version;
    this.names = new Names(view, system.products);
  }

  get size(): number {
    return this.system.inherited.length;
  }

  /** The products of the process with this UUID. */
  productsOf(process: string): readonly number[] {
    return productsOf(this.view, this.system.products, process);
  }

  /** The product of a process for one reference flow, both by UUID. */
  product(process: string, flow: string): number {
    const found = this.productsOf(process).find(
      (product) => this.names.reference(product)?.flow.uuid === flow,
    );
    if (found !== undefined) return found;
    throw impossible(
      'unknown_product',
      `In version ${this.version} of ${this.origin}, ` +
        `"${this.view.process(process)?.name ?? process}" does not offer ` +
        `"${this.view.flow(flow)?.name ?? flow}". Choose a process that does.`,
    );
  }

  maker(product: number): { process: string; direction: Direction } {
    const direction = this.names.reference(product)?.direction ?? 'Output';
    return { process: this.names.process(product).uuid, direction };
  }

  exchanges(product: number): ProductExchange[] {
    if (this.system.products.value[product] === 0) this.requireSolvable([product]);
    return this.linker()
      .recipe(product)
      .links.map(({ port, amount, provider }) => {
        const exterior = this.names.port(port);
        const exchange = { flow: exterior.flow, direction: exterior.direction, amount };
        return provider === undefined ? { ...exchange, exterior } : { ...exchange, provider };
      });
  }

  /** What there is to know of one product's supply chain. */
  codes(product: number): FindingCode[] {
    return codesOf(this.system.inherited[product]!);
  }

  isSolvable(product: number): boolean {
    return (this.system.inherited[product]! & FAULT_BITS) === 0;
  }

  /** Throws the fault, if any, that leaves one of these products without a result. */
  requireSolvable(products: readonly number[]): void {
    const spoiled = products.find((product) => !this.isSolvable(product));
    if (spoiled === undefined) return;
    const { code, message, ...facts } = this.findings([spoiled]).find(
      (warning) => bitOf(warning.code as FindingCode) & FAULT_BITS,
    )!;
    const place = `"${this.names.process(spoiled).name}" cannot be computed`;
    throw impossible(code, message, facts).with({}, place);
  }

  /** The findings in the supply chains of products that all have a result. */
  warnings(products: readonly number[]): Warning[] {
    this.requireSolvable(products);
    return this.findings(products);
  }

  /** The findings in these products' supply chains, faults included. */
  findings(products: readonly number[]): Warning[] {
    if (products.every((product) => this.system.inherited[product] === 0)) return [];
    const chain = this.supplyChain(products);
    let warnings = this.described.get(chain);
    if (!warnings) {
      const within = this.system.findings
        .map((finding) => ({ ...finding, products: finding.products.filter((p) => chain.has(p)) }))
        .filter((finding) => finding.products.length > 0);
      warnings = describeFindings(within, this.names, () => this.linker());
      this.described.set(chain, warnings);
    }
    return [...warnings];
  }

  /** The findings that lie in these products themselves, whatever supplies them. */
  ownFindings(products: readonly number[]): Warning[] {
    const wanted = new Set(products);
    const within = this.system.findings
      .map((finding) => ({ ...finding, products: finding.products.filter((p) => wanted.has(p)) }))
      .filter((finding) => finding.products.length > 0);
    return describeFindings(within, this.names, () => this.linker());
  }

  supplyChain(products: readonly number[]): SupplyChain {
    const key = products.join();
    let chain = this.chains.get(key);
    if (!chain) this.chains.set(key, (chain = new SupplyChain(this.system, products)));
    return chain;
  }

  private linker(): Linker {
    return (this.madeLinker ??= new Linker(this.view, this.system.products));
  }
}
