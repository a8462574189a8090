import { eventually, metric, postgresOf, Product, Study, Writers } from '../support/index.js';
import { COMMITTED, REFUSED, startCuttingProxy } from './cutting-proxy.js';
import { logOf, type Team } from './team.js';

/** Each fault strikes under concurrent writes, and `expectIntact` checks what must hold after it. */
export function faultCases(team: Team) {
  let writers: Writers;
  let first, second;
  beforeEach(async () => {
    [first, second] = team.servers;
    writers = await Writers.start(team.servers);
  });
  afterEach(() => writers?.stop());

  const away = (code) => ({ status: 503, body: { code }, headers: { 'retry-after': '1' } });

  /** Stops both workers in mid-job, as they store a result. */
  async function holdJobs() {
    const gate = await team.gate('file_chunks');
    await Promise.all(writers.studies.map((study) => writers.write(study, { calculates: true })));
    await gate.reached(2);
    return gate;
  }

  test('a server is killed', async () => {
    await first.kill();
    await Promise.all([writers.answered(undefined), writers.answered(201)]);
    // The other server alone sees to what the dead one acknowledged.
    await Promise.all([writers.expectIntact(second, [201, undefined]), first.restart()]);
  });

  test('PostgreSQL is killed, under jobs too', async () => {
    const gate = await holdJobs();
    const { pid } = postgresOf(team.database);
    // While its keeper's parent is stopped it stays away, so the 503s do not wait for its return.
    team.database.program.child.kill('SIGSTOP');
    try {
      process.kill(pid, 'SIGKILL');
      await gate.open();
      await writers.answered(503);
      expect(await writers.studies[0].get('/fragments')).toMatchObject(
        away('database_unavailable'),
      );
      expect(await second.get('/ready')).toMatchObject(away('not_ready'));
      expect(await metric(second, 'pronghorn_service_up')).toEqual({
        'service="database"': 0,
        'service="log"': 0,
        'service="queue"': 1,
      });
      expect(await metric(second, 'pronghorn_projection_lag_commits')).toEqual({});
    } finally {
      team.database.program.child.kill('SIGCONT');
    }
    await team.ready();
    await writers.answered(201);
    await writers.expectIntact(second, [201, 503]);
  });

  test('Redis is killed, and comes back empty', async () => {
    const ended = await team.startImport(first);
    const report = await first.waitForJob(ended.body);
    const gate = await holdJobs();
    await team.redis.kill();
    await gate.open();
    try {
      expect(await team.startImport(first)).toMatchObject(away('queue_unavailable'));
      expect(await second.get(`/v1/jobs/${report.id}?wait=3600`)).toMatchObject(
        away('queue_unavailable'),
      );
      expect((await second.get('/ready')).body.services).toEqual({
        database: true,
        log: true,
        queue: false,
      });
      await writers.write(writers.studies[0], { calculates: true });
      await writers.answered(201);
    } finally {
      await team.redis.start();
    }
    await team.ready();
    await writers.expectIntact(second, [201]);
    expect(await second.waitForJob(report)).toEqual(report);
  });

  test('Redis is flushed while jobs wait, and again while they run', async () => {
    const flush = () => team.inQueue((_, client) => client.flushall());
    await team.inQueue((queue) => queue.pause());
    const waiting = await team.startImport(first);
    await writers.write(writers.studies[0], { calculates: true });
    await flush();
    // No one asks after it, and yet it is done.
    await eventually(
      async () => (await second.get(`/v1/origins/${waiting.origin}/commits`)).status === 200,
    );
    const gate = await holdJobs();
    await flush();
    await gate.open();
    await writers.answered(201);
    await writers.expectIntact(second, [201]);
    await team.expectImported(second, waiting);
  });

  test('a connection is cut between an append and its reply', async () => {
    // No one else writes to it. But its append may share a statement with one that loses a race,
    // and is then sent again, so only a statement that succeeds is cut off.
    const study = await writers.addStudy(first);
    team.proxy.cut(['previousHash', 'unheard'], COMMITTED, REFUSED);
    const unheard = await writers.write(study, { key: 'unheard', calculates: true });
    expect(unheard.reply).toMatchObject(away('database_unavailable'));
    expect(await new Study(second, study.origin).version()).toBeGreaterThanOrEqual(3);

    const proxy = await startCuttingProxy(first.url);
    const behind = Object.assign(new Product({ data: first.data }), {
      url: new URL(proxy.url).origin,
    });
    proxy.cut(['untold'], 'HTTP/1.1 201');
    const untold = await writers.write(new Study(behind, study.origin), { key: 'untold' });
    proxy.close();
    expect(untold.reply).toBeUndefined();
    await writers.expectIntact(first, [201, 503, undefined]);
  });

  test('jobs and events are delivered twice', async () => {
    const [{ origin }] = writers.studies;
    const stream = await team.follow(second, origin);
    const imported = await team.startImport(first);
    await team.expectImported(first, imported);
    // Each server's projector hears of each commit, and now does so once more.
    const echo = await team.connect();
    const heard = new Set();
    let echoing = Promise.resolve();
    echo.on('notification', ({ processId, payload }) => {
      if (processId === echo.processID) return void heard.add(payload);
      const repeat = () => echo.query("SELECT pg_notify('commits', $1)", [payload]);
      echoing = echoing.then(repeat).catch(() => undefined);
    });
    await echo.query('LISTEN commits');
    const gate = await holdJobs();
    const twins = await team.inQueue(async (queue) => {
      const jobs = [...(await queue.getActive()), await queue.getJob(imported.body.id)];
      return Promise.all(
        jobs.map(({ name, data, id }) => queue.add(name, data, { jobId: `twin-${id}` })),
      );
    });
    expect(twins.map(({ name }) => name)).toEqual(['calculate', 'calculate', 'import']);
    await gate.open();
    for (const { id } of twins) expect((await second.waitForJob(id)).state).toBe('done');
    await writers.expectIntact(second, [201]);
    await team.expectImported(second, imported);
    expect(heard).toContain(origin);
    const versions = Array.from({ length: await writers.studies[0].version() }, (_, n) => n + 1);
    await eventually(() => stream.named('commit').length >= versions.length);
    expect(stream.named('commit').map(({ version }) => version)).toEqual(versions);
  });

  test('a worker is killed in mid-job', async () => {
    const gate = await holdJobs();
    const [victim, survivor] = team.workers;
    await victim.signal('SIGKILL');
    const calculations = logOf(victim).filter(({ type }) => type === 'calculate');
    const { job, msg } = calculations.at(-1);
    expect(msg).toBe('job started');
    await gate.open();
    await writers.answered(201);
    await writers.expectIntact(second, [201]);
    await eventually(() =>
      logOf(survivor).some((entry) => entry.job === job && entry.msg === 'job done'),
    );
  });
}
