// A database of 25,000 processes beside SciPy, then one ten times the size. Over HTTP, with default
// settings: npm run bench -- database [--no-large] [--processes N]
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { ROOT } from '../scripts/set-up.mjs';
import { median, milliseconds, peakMegabytes, report, withProduct } from './harness.mjs';
import { requireGenerator, syntheticFile } from './synthetic.mjs';

const BASELINE = join(ROOT, '../shared/tools/scipy-baseline.py');
const TUNED = ['--permc-spec', 'MMD_AT_PLUS_A', '--diagonal-pivots'];
const ORIGIN = '/origins/synthetic';
const SAMPLES = 21;
const BETWEEN_READS_MS = 20;
const MS_A_TICK = 10;

const { values: options } = parseArgs({
  options: { processes: { type: 'string', default: '25000' }, 'no-large': { type: 'boolean' } },
  strict: false,
});

/** SciPy's times for the same file, or undefined without it. */
function scipy(file) {
  const python = process.env.PYTHON || 'python3';
  const run = spawnSync(python, [BASELINE, file, ...TUNED, '--repeat', '1'], { encoding: 'utf8' });
  if (run.status !== 0) {
    const cause = run.error?.message ?? run.stderr.trim().split('\n').at(-1);
    console.log(`No baseline: it needs ${python} with SciPy, or another in PYTHON (${cause}).`);
    return undefined;
  }
  const { load, factorize, all_scores: solve } = JSON.parse(run.stdout).seconds;
  const sum = (...steps) => ({
    wall: steps.reduce((total, { wall }) => total + 1000 * wall, 0),
    processor: steps.reduce((total, { cpu }) => total + 1000 * cpu, 0),
  });
  return { import: sum(load), scores: sum(factorize, solve) };
}

/** Of the server with its job threads, without PostgreSQL. */
function processorTime({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * MS_A_TICK;
}

/** A reply to its last byte. It is not parsed, which would hold up the reads beside it. */
async function download({ url }, path) {
  const [response] = await once(get(`${url}/v1${path}`), 'response');
  const chunks = await response.toArray();
  if (response.statusCode !== 200) throw new Error(Buffer.concat(chunks).toString());
  return chunks;
}

/** What `work` gives and takes, and the 99th percentile of the reads that are made meanwhile. */
async function underReads(product, work) {
  const reads = [];
  const before = processorTime(product);
  let [isOver, value] = [false];
  const time = milliseconds(async () => (value = await work())).finally(() => (isOver = true));
  // A failure is thrown below, once the reads have stopped.
  time.catch(() => undefined);
  while (!isOver) {
    reads.push(await milliseconds(() => product.call('/foregrounds/reader')));
    await pause(BETWEEN_READS_MS);
  }
  const read = reads.sort((a, b) => a - b)[Math.floor(reads.length * 0.99)];
  return { value, wall: await time, processor: processorTime(product) - before, read };
}

async function inventoryTime(product, items) {
  const times = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const { process } = items[Math.floor((sample * items.length) / SAMPLES)];
    const path = `${ORIGIN}/processes/${process.uuid}/lci`;
    times.push(await milliseconds(() => download(product, path)));
  }
  return median(times);
}

async function measure(product, file, processes) {
  await product.commit('reader', [
    { type: 'new_flow', ref: 'part', name: 'Part', quantity: 'mass' },
  ]);
  const body = readFileSync(file);
  const imported = await underReads(product, () =>
    product.finish(product.call(`${ORIGIN}/imports`, body)),
  );
  const allScores = (more = '') => download(product, `${ORIGIN}/scores?method=synthetic${more}`);
  const scores = await underReads(product, allScores);
  const { items, methods } = JSON.parse(Buffer.concat(scores.value));
  const isScored = ({ scores }) => scores.length === methods.length && !scores.includes(null);
  if (items.length !== processes || !items.every(isScored)) throw new Error('Scores are missing.');
  return {
    import: imported,
    scores: { ...scores, value: undefined },
    other: await underReads(product, async () => void (await allScores('&match=id'))),
    again: await milliseconds(allScores),
    unsolved: await inventoryTime(product, items),
    warm: await inventoryTime(product, items),
    peak: peakMegabytes(product.pid),
  };
}

/** One row of the table, by the clock and by processor time, which other work disturbs less. */
function compare(what, ours, baseline, name, most) {
  report(`${what} (processor ${ours.processor.toFixed(0)} ms)`, ours.wall);
  if (baseline) {
    report(`  ${name} (processor ${baseline.processor.toFixed(0)} ms)`, baseline.wall);
    const byProcessor = (ours.processor / baseline.processor).toFixed(2);
    report(`  ours to that (processor ${byProcessor})`, ours.wall / baseline.wall, '×', most);
  }
  report('  a read meanwhile, 99th percentile', ours.read, 'ms', 100);
}

requireGenerator();
if (process.platform !== 'linux') {
  console.log('Skipped: it needs Linux.');
  process.exit();
}

const size = Number(options.processes);
let small;
await withProduct(async (product) => {
  const file = syntheticFile(product, size);
  const baseline = scipy(file);
  small = await measure(product, file, size);
  compare(`import of ${size} processes`, small.import, baseline?.import, "SciPy's load", 4);
  const solve = "SciPy's factorization and solve";
  compare('first request for all scores', small.scores, baseline?.scores, solve, 0.333);
  compare(
    'under a choice of factors that the import did not solve',
    small.other,
    baseline?.scores,
    solve,
  );
  report('the same request again', small.again);
  report('inventory of a product not yet solved, median', small.unsolved);
  report('inventory, warm, median', small.warm, 'ms', 25);
  report('peak memory of the server', small.peak, 'MB', 1000);
  const exported = await underReads(product, () => download(product, `${ORIGIN}/archive`));
  compare('export, gzipped', exported);
});

if (!options['no-large']) {
  await withProduct(async (product) => {
    const large = await measure(product, syntheticFile(product, 10 * size), 10 * size);
    const tenth = 'a tenth the size';
    compare(`import of ${10 * size} processes`, large.import, small.import, tenth, 15);
    compare('first request for all scores', large.scores, small.scores, tenth, 15);
    compare('under factors that the import did not solve', large.other, small.other, tenth, 15);
    report(
      'inventory not yet solved, median',
      large.unsolved,
      'ms',
      Math.round(15 * small.unsolved),
    );
    report('inventory, warm, median', large.warm, 'ms', Math.round(15 * small.warm));
    report('peak memory of the server', large.peak, 'MB', 4000);
  });
}
