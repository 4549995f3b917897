import { Command, Option } from 'commander';
import { LIST_FORMATS } from '../files/lists/form';
import { ownRequire } from '../runtime/optional-modules';
import { analyze } from './commands/analyze';
import { check } from './commands/check';
import { exportCounts } from './commands/export';
import { importCounts } from './commands/import';
import { migrateTables } from './commands/migrate';
import { rekeyScopes } from './commands/rekey';
import { report } from './commands/report';
import { withSetup, type Flags, type Setup } from './setup';

const FOOTER = `
Environment:
  TOPOLOGY_AUDIT_URL       the store, if --store is not given
  TOPOLOGY_AUDIT_SECRET    the secret of a keyed store
  TOPOLOGY_AUDIT_SECRET_2  the secret put on top of that one, then _3 and so on

Exit status: 0 on success, 1 for a rejected password, 2 on any error.`;

// Commander's errors quote what was mistyped, which may be a password or a URL with one.
const withoutInput = (message: string): string =>
  message
    .replace(/(unknown (?:option|command)) '[^]*'/, '$1; see --help')
    .replace(/argument '[^]*' is invalid/, 'argument is invalid')
    .replace(/(too many arguments.*got \d+)[^]*/, '$1.\n');

/** An action that runs a command with the policy and store that the flags describe. */
const running =
  (command: (setup: Setup, file: string) => Promise<void>) =>
  (...args: unknown[]): Promise<void> => {
    const called = args.at(-1) as Command;
    return withSetup(called.optsWithGlobals<Flags>(), (setup) =>
      command(setup, called.args[0] ?? ''),
    );
  };

export function createProgram(): Command {
  const { version } = ownRequire()('express-password-topology/package.json') as { version: string };
  const program = new Command('password-topology')
    .description('See what a password policy would do, and look after its audit store.')
    .version(version)
    .option('--store <url>', 'the audit store: postgres://…, mysql://… or sqlite:FILE')
    .option('--scope <name>', 'the population to work on')
    .option('--config <file>', "a module that exports the policy's options")
    .addOption(
      new Option('--max-topo-use <n>', "the cap, in place of the config's").argParser(Number),
    )
    .option('--json', 'print JSON')
    .addHelpText('afterAll', FOOTER)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (message, write) => {
        write(withoutInput(message));
      },
    })
    .exitOverride();

  program
    .command('migrate')
    .description('create or upgrade the store')
    .action(running(migrateTables));
  program
    .command('check')
    .description('judge one password, from a hidden prompt or standard input')
    .allowExcessArguments()
    .action(running(check));
  program
    .command('analyze')
    .description("a password list's topologies, and what the policy would reject")
    .argument('<file>', 'a password list, gzipped or not, or - for standard input')
    .addOption(
      new Option(
        '--format <form>',
        "the list's form, in place of telling it from the lines",
      ).choices(LIST_FORMATS),
    )
    .option('--html <file>', 'write the result as one self-contained page')
    .option('--online', 'also run rules that use the network, such as pwned()')
    .action(running(analyze));
  program
    .command('report')
    .description('how each scope of the store is spread over topologies')
    .option('--html <file>', 'write the report as one self-contained page')
    .action(running(report));
  program
    .command('export')
    .description('write the counts as CSV')
    .option(
      '-o, --output <file>',
      'a file that only its owner can read, in place of standard output',
    )
    .action(running(exportCounts));
  program
    .command('import')
    .description("read counts from an export, laravel-topology's table or hashcat masks")
    .argument('<file>', 'a CSV file or a list of masks, or - for standard input')
    .option('--add', 'add to the stored counts, in place of keeping the larger')
    .action(running(importCounts));
  program
    .command('rekey')
    .description('bring every scope up to the whole list of secrets')
    .option('--plain', 'also key the scopes that have no secret yet')
    .action(running(rekeyScopes));
  return program;
}
