import { writeScope, writeTopology } from '../formats/csv-cells';
import { counted, SENSITIVE } from '../formats/text';
import { print, printResult, writePrivateFile, type Write } from '../io/output';
import { chosenScopes } from '../scopes';
import type { Setup } from '../setup';

export async function exportCounts(setup: Setup): Promise<void> {
  const { output, json } = setup.flags;
  const audit = setup.audit();
  const scopes = await chosenScopes(audit, setup.flags);
  let rows = 0;

  // Sorted, as the order in which rows were made would tie them to accounts.
  async function writeCsv(write: Write): Promise<void> {
    await write('scope,topology,count\n');
    for (const [scope, keyId] of scopes) {
      const cell = writeScope(scope);
      await audit.scan(scope, (page) => {
        rows += page.length;
        return write(
          page.map(({ key, count }) => `${cell},${writeTopology(key, keyId)},${count}\n`).join(''),
        );
      });
    }
  }

  if (output === undefined) return writeCsv(print);
  await writePrivateFile(output, writeCsv);
  await printResult(
    json,
    { notice: SENSITIVE, rows },
    `Wrote ${counted(rows, 'row')} to ${output}.\n${SENSITIVE}`,
  );
}
