import { migrationConfig } from '../../audit/migration-config';
import { printResult } from '../io/output';
import type { Setup } from '../setup';

export async function migrate(setup: Setup): Promise<void> {
  const audit = setup.audit({ create: true });
  const { database } = audit.usage;
  // Knex would wait a minute for a store that does not answer.
  await database.select('SELECT 1', [], audit.deadline());
  const [, applied] = (await database.knex.migrate.latest(migrationConfig)) as [number, string[]];
  const text = applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The store is up to date.';
  await printResult(setup.flags.json, { applied }, text);
}
