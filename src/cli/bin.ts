#!/usr/bin/env node
import { CommanderError } from 'commander';
import { printable } from './formats/text';
import { createProgram } from './program';

// A failed write rejects where it was made, which gives one line and no stack trace.
process.stdout.on('error', () => undefined);
process.stderr.on('error', () => undefined);

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // It has printed its own message.
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const [line = ''] = (error instanceof Error ? error.message : String(error)).split('\n');
    // A config module's own error may quote a URL.
    process.stderr.write(`error: ${printable(line).replace(/(:\/\/[^:/\s]*):\S*@/g, '$1:***@')}\n`);
    process.exitCode = 2;
  }
}

// A stalled connection or a config module's timers must not hold the command open.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
);
process.exit();
