// Runs the built embedded PostgreSQL on a folder, prints its URL, and stops when its input ends.
import { fileURLToPath } from 'node:url';
import { DataSource } from 'typeorm';
import { startPostgres } from '#embedded-postgres';
// Its folder's index would load the whole application, which takes seconds.
import { migrate } from '../../dist/libs/application/src/module/migrate.js';

const [folder, ...names] = process.argv.slice(2);

/** The database as the release left it that had only these migrations. */
async function migrateAsOnce(url) {
  const migrations = [fileURLToPath(new URL('../../dist/migrations/*.js', import.meta.url))];
  const source = await new DataSource({ type: 'postgres', url, migrations }).initialize();
  const known = source.migrations.filter(({ constructor }) => names.includes(constructor.name));
  if (known.length < names.length) throw new Error(`One of these migrations is gone: ${names}`);
  await Object.assign(source, { migrations: known }).runMigrations();
  await source.destroy();
}

const postgres = await startPostgres(folder, process.env.PRONGHORN_POSTGRES_BIN || undefined);
process.stdin.on('close', () => postgres.stop()).resume();
await (names.length ? migrateAsOnce : migrate)(postgres.url).catch(async (error) => {
  await postgres.stop();
  throw error;
});
console.log(postgres.url);
