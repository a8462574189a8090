import { setUp } from './set-up.mjs';

setUp();
process.env.NODE_ENV ??= 'test';
// Jest's workers inherit it, and then spend less time on short-lived garbage.
process.execArgv.push('--min-semi-space-size=64', '--max-semi-space-size=64');
const { run } = await import('jest');
await run(process.argv.slice(2));
