import { migrate } from '../../audit/admin/migrate';
import { timeoutOf } from '../../audit/options';
import { printResult } from '../io/output';
import type { Setup } from '../setup';

export async function migrateTables(setup: Setup): Promise<void> {
  const applied = await migrate(setup.database({ create: true }), timeoutOf(setup.options));
  const text = applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The store is up to date.';
  await printResult(setup.flags.json, { applied }, text);
}
