import { printResult } from '../io/output';
import type { Setup } from '../setup';

export async function migrate(setup: Setup): Promise<void> {
  const applied = await setup.audit({ create: true }).migrate();
  const text = applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The store is up to date.';
  await printResult(setup.flags.json, { applied }, text);
}
