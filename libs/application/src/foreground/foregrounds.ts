import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { caller, may, permitForeground } from '#application/access';
import { type Commit, EventLog, type StreamHead } from '#event-log';
import {
  applyCommit,
  type At,
  emptyForeground,
  type Foreground,
  type ForegroundEvent,
  readAt,
  readTime,
} from '#foreground';
import { Problem, unknownName } from '#problem';
import { Snapshots, type Tip } from './snapshots.js';

export type ForegroundCommit = Commit<ForegroundEvent>;

export type { Tip };

const COMMITS_PER_READ = 2000;
const MOST_ENTITIES_HELD = 3_000_000;
const RECENT_VERSIONS_HELD = 64;

export function isForeground({ opening }: StreamHead): boolean {
  return opening === 'ForegroundCreated';
}

function unknownVersion(message: string): Problem {
  return new Problem('not_found', 'unknown_version', message);
}

/** Folds each foreground once, holds it in memory, and catches it up from the log. */
@Injectable()
export class Foregrounds {
  /** By origin: the versions used most recently, which share nearly all their memory. */
  private readonly held = new LRUCache<string, Tip[]>({
    maxSize: MOST_ENTITIES_HELD,
    sizeCalculation: ([tip]) => 1000 + (tip ? tip.state.fragments.size + tip.state.flows.size : 0),
  });
  private readonly folding = new Map<string, Promise<Tip>>();

  constructor(
    private readonly log: EventLog,
    private readonly snapshots: Snapshots,
  ) {}

  /** The foreground at a version; by default with every commit acknowledged so far. */
  async load(origin: string, at?: At): Promise<Foreground> {
    return (await this.tip(origin, at)).state;
  }

  /** Like `tip`, but undefined if the name is not a foreground's. */
  async find(origin: string, at?: At): Promise<Tip | undefined> {
    const head = this.newestHeld(origin) ? undefined : await this.log.head(origin);
    const exists = this.newestHeld(origin) ?? (head && isForeground(head));
    return exists ? this.tip(origin, at) : undefined;
  }

  async tip(origin: string, at?: At): Promise<Tip> {
    const wanted = await this.version(origin, at);
    const nearest = this.nearest(origin, wanted);
    if (nearest?.state.version === wanted) return nearest;
    const key = `${origin}@${wanted}`;
    const folding =
      this.folding.get(key) ??
      this.fold(origin, nearest, wanted).finally(() => this.folding.delete(key));
    this.folding.set(key, folding);
    return folding;
  }

  /** The version that a read means, once it is known to exist. */
  async version(origin: string, at?: At): Promise<number> {
    if (caller()) await permitForeground(origin);
    const moment = at === undefined ? undefined : readAt(at);
    const exists = (newest = 0): boolean =>
      moment?.kind === 'version' && moment.version >= 1 && moment.version <= newest;
    if (exists(this.newestHeld(origin)?.state.version)) return Number(at);
    const head = await this.log.head(origin);
    if (!head || !isForeground(head)) throw await this.unknown(origin, head);
    switch (moment?.kind) {
      case undefined:
        return head.version;
      case 'time':
        return this.versionAt(head, moment.text);
      case 'release':
        return this.released(head, moment.name);
      case 'version':
        if (exists(head.version)) return moment.version;
        throw unknownVersion(`${origin} has no version ${at}. It has 1 to ${head.version}.`);
    }
  }

  /** Without asking the log, so another process may have gone further. */
  newestHeld(origin: string): Tip | undefined {
    return this.held.get(origin)?.[0];
  }

  hold(tip: Tip): void {
    const { origin, version } = tip.state;
    this.snapshots.offer(tip);
    const tips = (this.held.get(origin) ?? []).filter((other) => other !== tip);
    tips.splice(version >= (tips[0]?.state.version ?? 0) ? 0 : 1, 0, tip);
    if (tips.length > RECENT_VERSIONS_HELD) tips.pop();
    this.held.set(origin, tips);
  }

  async heads(): Promise<StreamHead[]> {
    return (await this.log.heads()).filter((head) => isForeground(head) && may(head.stream));
  }

  /** The commits of a range of versions, oldest first, a page at a time. */
  async *commits(origin: string, from: number, to: number): AsyncGenerator<ForegroundCommit[]> {
    for (let next = from; next <= to; next += COMMITS_PER_READ) {
      const last = Math.min(to, next + COMMITS_PER_READ - 1);
      const page = await this.log.read<ForegroundEvent>(origin, { from: next, to: last });
      if (page.length !== last - next + 1) {
        throw new Error(`The log of ${origin} lacks a commit between ${next} and ${last}.`);
      }
      yield page;
    }
  }

  /** The commits after one version, up to and including another. */
  async between(origin: string, after: number, to: number): Promise<ForegroundCommit[]> {
    const commits: ForegroundCommit[] = [];
    for await (const page of this.commits(origin, after + 1, to)) commits.push(...page);
    return commits;
  }

  /** One commit; undefined if there is none. */
  async commit(origin: string, version: number): Promise<ForegroundCommit | undefined> {
    return (await this.log.read<ForegroundEvent>(origin, { from: version, to: version }))[0];
  }

  /** The last version committed by then, by binary search: times never decrease along a log. */
  private async versionAt({ stream, version }: StreamHead, text: string): Promise<number> {
    const time = readTime(text);
    let [low, high] = [0, version];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (Date.parse((await this.commit(stream, middle))?.time ?? '') <= time) low = middle;
      else high = middle - 1;
    }
    if (low > 0) return low;
    const created = (await this.commit(stream, 1))?.time;
    throw unknownVersion(`${stream} did not exist at ${text}. It was created at ${created}.`);
  }

  private async released({ stream, version }: StreamHead, name: string): Promise<number> {
    const { releases } = await this.load(stream, version);
    const release = releases.get(name);
    if (release) return release.version;
    const [code, candidates] = ['unknown_version', releases.keys()];
    throw unknownName({
      kind: 'not_found',
      code,
      what: 'release',
      name,
      place: stream,
      candidates,
    });
  }

  private nearest(origin: string, version: number): Tip | undefined {
    let nearest: Tip | undefined;
    for (const tip of this.held.get(origin) ?? []) {
      const held = tip.state.version;
      if (held <= version && held > (nearest?.state.version ?? 0)) nearest = tip;
    }
    return nearest;
  }

  private async fold(origin: string, start: Tip | undefined, version: number): Promise<Tip> {
    const saved = await this.snapshots.nearest(origin, start?.state.version ?? 0, version);
    let tip = saved ?? start ?? { state: emptyForeground(origin), hash: '', time: '' };
    for await (const page of this.commits(origin, tip.state.version + 1, version)) {
      for (const commit of page) {
        tip = { state: applyCommit(tip.state, commit), hash: commit.hash, time: commit.time };
        this.snapshots.offer(tip);
      }
    }
    this.hold(tip);
    return tip;
  }

  private async unknown(origin: string, head?: StreamHead): Promise<Problem> {
    const code = 'unknown_foreground';
    if (head) {
      const message = `${origin} is imported reference data, not a foreground. It cannot be edited.`;
      return new Problem('not_found', code, message);
    }
    const candidates = (await this.heads()).map(({ stream }) => stream);
    const place = 'this store';
    return unknownName({
      kind: 'not_found',
      code,
      what: 'foreground',
      name: origin,
      place,
      candidates,
    });
  }
}
