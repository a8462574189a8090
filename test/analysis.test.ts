import {
  bracket,
  eventually,
  fragment,
  importInto,
  launch,
  newFlow,
  newStudy,
  observe,
  PRONGHORN,
  pronghorn,
  startDatabase,
  startProduct,
  succeeded,
  terminate,
  toProcess,
} from './support/index.js';

const method = 'works/warming';
let database, product;
beforeAll(async () => {
  database = await startDatabase();
  product = await startProduct({ env: { DATABASE_URL: database.url } });
  await importInto(product, 'works');
});
afterAll(async () => {
  await product.stop();
  await database.stop();
});

const parameter = (ref, more) => ({ type: 'new_parameter', ref, ...more });
const formula = (fragment, formula, more) => ({ type: 'observe', fragment, formula, ...more });
const near = (value, digits = 9) => expect.closeTo(value, digits);

/** Steel is 2 / yield. A kg of it scores 2.3, and 0.6 more as waste; a kWh scores 0.5. */
const parametric = () => [
  bracket(),
  parameter('loss', { value: 0.2 }),
  parameter('yield', { formula: '1 - loss' }),
  formula('steel', '2 / yield'),
];

describe('sensitivity', () => {
  it('gives derivatives through a balance and a chain of parameters', async () => {
    const study = await newStudy(product, parametric());
    const { results } = await study.read('/fragments/bracket/sensitivity', { method });
    const slope = (2.9 * 2) / 0.8 ** 2;
    expect(results[0]).toMatchObject({ total: near(8.05), count: 5 });
    const found = results[0].items.map((item) => [item.ref, [item.derivative, item.elasticity]]);
    expect(Object.fromEntries(found)).toEqual({
      steel: [near(2.9), near(7.25 / 8.05)],
      yield: [near(-slope), near(-7.25 / 8.05)],
      power: [near(0.5), near(2 / 8.05)],
      loss: [near(slope), near((slope * 0.2) / 8.05)],
      bracket: [near(-0.6), near(-1.2 / 8.05)],
    });
    expect(found.slice(2).map(([ref]) => ref)).toEqual(['power', 'loss', 'bracket']);
  });

  it('looks past a zero, and says so where it cannot', async () => {
    const study = await newStudy(product, [
      bracket(),
      fragment('spare', 'works/power', { parent: 'bracket', value: 0 }),
      fragment('charging', 'works/power', { parent: 'spare', value: 3 }),
      terminate('charging', toProcess('works/grid')),
      ['a', 'b'].map((scenario) => observe('charging', 1, { scenario })),
    ]);
    const read = (scenario) => study.read('/fragments/bracket/sensitivity', { method, scenario });
    const spare = ({ results }) => results[0].items.find(({ ref }) => ref === 'spare');
    expect(spare(await read([]))).toMatchObject({ derivative: near(1.5), elasticity: 0 });
    const blocked = await read(['a', 'b']);
    expect(spare(blocked).derivative).toBeNull();
    expect(blocked.warnings.at(-1)).toMatchObject({
      code: 'no_derivative',
      inputs: ['spare'],
      message: expect.stringContaining('both set the value of "charging"'),
    });
  });

  it('sweeps a parameter, and reports a value that cannot be scored', async () => {
    const study = await newStudy(product, parametric());
    const range = { method, parameter: 'loss', from: 0, to: 1, steps: 2 };
    const { points } = await study.read('/fragments/bracket/sweep', range);
    expect(points).toMatchObject([
      { value: 0, totals: [near(6.6)] },
      { value: 0.5, totals: [near(12.4)] },
      { value: 1, totals: null, error: { detail: expect.stringContaining('"2 / yield"') } },
    ]);
    const refusal = async (more) =>
      (await study.get('/fragments/bracket/sweep', { ...range, ...more })).body.code;
    expect(await refusal({ parameter: undefined, fragment: 'waste' })).toBe('not_an_input');
    expect(await refusal({ fragment: 'power' })).toBe('invalid_request');
    expect(await refusal({ from: '' })).toBe('invalid_request');
    expect(await refusal({ to: 0 })).toBe('invalid_request');
  });

  it('finds where two scenarios break even, and tells a jump from a meeting', async () => {
    const study = await newStudy(product, [
      parametric(),
      observe('steel', 3, { scenario: 'cast' }),
      formula('power', 'if(loss > 0.3, 1, 9)', { scenario: 'stepped' }),
    ]);
    const range = { method, parameter: 'loss', from: 0, to: 0.9 };
    const found = async (scenario) =>
      (await study.read('/fragments/bracket/break-even', { ...range, scenario })).results[0];
    expect(await found('cast')).toMatchObject({
      lowerAtStart: 'against',
      crossings: [{ value: near(1 / 3), total: near(9.5), lowerAfter: 'scenario' }],
    });
    expect((await found('stepped')).crossings).toEqual([
      { value: near(0.3), total: null, lowerAfter: 'scenario' },
    ]);
    const flags = `--method ${method} -s cast --parameter loss --from 0 --to 0.9 --url ${product.url}`;
    const { stdout } = await pronghorn([
      'break-even',
      `${study.origin}/bracket`,
      ...flags.split(' '),
    ]);
    expect(stdout).toContain('with loss at 0.333333, both score 9.5 kg CO2 eq');
  });
});

describe('Monte Carlo', () => {
  const normal = (sd) => ({ uncertainty: { kind: 'normal', sd } });
  const calculate = (monteCarlo, model = 'bracket') => ({
    type: 'calculate',
    ref: 'spread',
    model,
    methods: [method],
    monteCarlo,
  });
  async function simulate(study, monteCarlo, model?) {
    await study.commit(calculate(monteCarlo, model));
    return study.read('/results/spread', { wait: 100 });
  }

  it('agrees with the closed form of a sum of normals, and compares on common samples', async () => {
    const study = await newStudy(product, [
      bracket(),
      observe('steel', 2.5, normal(0.1)),
      observe('power', 4, normal(0.4)),
      observe('power', 3.5, { scenario: 'lean', ...normal(0.3) }),
    ]);
    const { reply } = await simulate(study, { runs: 20_000, against: ['lean'] });
    const [{ cases, comparisons }] = reply.monteCarlo.results;
    const variance = 0.29 ** 2 + 0.2 ** 2;
    expect(cases[0]).toMatchObject({
      total: near(8.05),
      mean: near(8.05, 1.7),
      sd: near(Math.sqrt(variance), 2),
      uncertain: 2,
      certain: 1,
      sources: [
        { ref: 'steel', share: near(0.29 ** 2 / variance, 1.5) },
        { ref: 'power', share: near(0.2 ** 2 / variance, 1.5) },
      ],
    });
    // The steel cancels, so the difference is a normal with mean and deviation both 0.25.
    expect(comparisons).toMatchObject([
      {
        against: ['lean'],
        probabilityHigher: near(0.8413, 1.7),
        difference: { sd: near(0.25, 2) },
      },
    ]);
    expect(reply.warnings.map(({ code }) => code)).toEqual(['background_certain']);

    await study.commit(observe('power', 3.5, { scenario: 'lean', ...normal(0.2) }));
    expect((await study.read('/stale')).results).toMatchObject([
      { reasons: ['the way that "power" varies changed'] },
    ]);
    expect((await study.post('/stale/refresh', {})).body.results).toHaveLength(1);
    expect((await study.read('/stale')).results).toEqual([]);
  });

  it('agrees with the closed form of a product of lognormals, through a formula', async () => {
    const quality = {
      reliability: 5,
      completeness: 1,
      temporal: 1,
      geographical: 1,
      technological: 1,
    };
    const study = await newStudy(product, [
      newFlow('lamp'),
      fragment('lamp', 'lamp', { value: 1 }),
      fragment('power', 'works/power', { parent: 'lamp', anchor: toProcess('works/grid') }),
      parameter('hours', { value: 10, uncertainty: { kind: 'lognormal', gsd: Math.exp(0.15) } }),
      formula('power', 'hours ^ 2', { quality }),
    ]);
    const { reply } = await simulate(study, { runs: 20_000 }, 'lamp');
    const { mean, percentiles } = reply.monteCarlo.results[0].cases[0];
    const sigma = Math.hypot(0.3, 0.2);
    expect(mean / (50 * Math.exp(sigma ** 2 / 2))).toEqual(near(1, 1.7));
    const normals = [-1.96, -1.645, -0.6745, 0, 0.6745, 1.645, 1.96];
    expect(percentiles.map(({ value }) => Math.log(value / 50) / sigma)).toEqual(
      normals.map((z) => near(z, 0.9)),
    );
  });

  it('fails on a run that cannot be scored, and warns of a sign that turned', async () => {
    const wide = { type: 'observe_parameter', parameter: 'loss', value: 0.2, ...normal(0.1) };
    const study = await newStudy(product, [parametric(), wide]);
    const { reply } = await simulate(study, { runs: 1000 });
    expect(reply.warnings.at(-1)).toMatchObject({ code: 'sign_turned', inputs: ['loss'] });
    await study.commit(formula('power', 'sqrt(loss)'));
    expect((await simulate(study, { runs: 1000 })).error).toEqual({
      code: 'formula_not_finite',
      detail: expect.stringMatching(/^Run \d+ drew .*"sqrt\(loss\)"/),
    });
  });

  const many = () => [
    bracket(),
    Array.from({ length: 300 }, (_, n) => [
      fragment(`use ${n}`, 'works/power', { parent: 'bracket', anchor: toProcess('works/grid') }),
      observe(`use ${n}`, 1, { uncertainty: { kind: 'triangular', min: 0, max: 2 + n } }),
    ]),
  ];

  it('shows its progress, and stops when it is cancelled', async () => {
    const study = await newStudy(product, [many(), calculate({ runs: 1_000_000 })]);
    await eventually(async () => (await study.read('/results/spread')).progress > 0);
    const cancel = { type: 'cancel_calculation', result: 'spread' };
    await study.commit(cancel);
    const { error } = await study.read('/results/spread');
    expect(error).toEqual({ code: 'cancelled', detail: 'analyst cancelled it.' });
    expect((await study.attempt(cancel)).body.code).toBe('not_pending');
    expect((await simulate(study, { runs: 10 })).state).toBe('done');
  });

  it('gives the same for the same seed on one worker and on two, and reproduces', async () => {
    const figures = async (seed) => {
      const study = await newStudy(product, many());
      const { reply } = await simulate(study, { runs: 30_000, seed });
      const { sources, ...rest } = reply.monteCarlo.results[0].cases[0];
      return { study, found: { ...rest, sources: sources.map(({ ref, share }) => [ref, share]) } };
    };
    const alone = await figures(7);
    const worker = launch([...PRONGHORN, 'worker'], { env: { DATABASE_URL: database.url } });
    try {
      await worker.prints(/taking jobs/);
      const shared = await figures(7);
      expect(shared.found).toEqual(alone.found);
      expect((await figures(8)).found.mean).not.toBe(alone.found.mean);
      const job = succeeded(await shared.study.post('/results/spread/reproductions'));
      expect((await product.waitForJob(job)).result.agrees).toBe(true);
    } finally {
      await worker.signal('SIGTERM');
    }
  });
});
