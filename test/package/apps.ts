import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../support/processes';

export const MINIMAL = process.env.TEST_MINIMAL_APP;
export const FULL = process.env.TEST_FULL_APP;

/** A new folder with these files, inside an app that has the package installed. */
export function project(app, files) {
  const cwd = mkdtempSync(join(app, 'project-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), String(text));
  }

  // The timeout fails a program that does not end by itself.
  function node(args, options = {}) {
    const settings = { cwd, encoding: 'utf8', timeout: 100_000, ...options } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, args, settings);
    return { status, stdout, stderr };
  }

  return {
    cwd,
    bin: (name, args, options = {}) =>
      node([join(app, 'node_modules/.bin', name), ...args], options),
    /** What the program printed, as JSON. */
    result(...args) {
      const { status, stdout, stderr } = node(args);
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      return JSON.parse(stdout);
    },
    compile: (...flags) =>
      node([
        join(ROOT, 'node_modules/typescript/bin/tsc'),
        ...['--strict', '--noEmit', '--module', 'nodenext', '--types', 'node', ...flags],
        ...Object.keys(files),
      ]),
  };
}

export const SILENT_SUCCESS = { status: 0, stdout: '', stderr: '' };
