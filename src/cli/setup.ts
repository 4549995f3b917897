import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { Knex } from 'knex';
import { Database } from '../audit/database/database';
import { DEFAULT_SCOPE } from '../audit/options';
import { isRecord } from '../core/options';
import type { ListFormat } from '../files/lists/form';
import { createEngine, warnOfFaults, type Engine, type PolicyOptions } from '../policy/engine';
import { openStore } from './store-url';

export interface Flags {
  store?: string;
  scope?: string;
  config?: string;
  maxTopoUse?: number;
  json?: boolean;
  online?: boolean;
  format?: ListFormat;
  html?: string;
  output?: string;
  add?: boolean;
  plain?: boolean;
}

/** What a command works with. Nothing touches the store until a command asks for it. */
export interface Setup {
  readonly flags: Flags;
  readonly options: PolicyOptions;
  /** The scope that the flags or the config name, or the default. A config's function names none. */
  readonly scope: string | undefined;
  /** The policy, with its store if one is named. */
  readonly engine: () => Engine;
  /** The store, which must be named. `create` lets a SQLite file be new. */
  readonly database: (options?: { create: boolean }) => Database;
}

// Longer than a policy's default, as no request is waiting and the store may be far away.
const STORE_TIMEOUT_MS = 5000;
const CLOSE_MS = 500;

const EXPORTS_A_VALUE = /(?:^|;)\s*(?:export default\b|(?:module\.exports|exports\.default)\s*=)/m;

/** Runs a command, and then closes its store. Flags win over the environment, and that over the config. */
export async function withSetup(
  flags: Flags,
  work: (setup: Setup) => Promise<void>,
): Promise<void> {
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  const url = flags.store ?? nonEmpty(process.env.TOPOLOGY_AUDIT_URL);
  const secrets = secretsFromEnvironment();
  const warn = warnOfFaults();
  const options: PolicyOptions = {
    storeTimeoutMs: STORE_TIMEOUT_MS,
    ...config,
    auditStore: undefined,
    scope: flags.scope ?? config.scope,
    maxTopoUse: flags.maxTopoUse ?? config.maxTopoUse,
    ...(secrets.length > 0 && { auditSecret: secrets }),
    // Here a fault ends the command, and the app's own listener must not count our checks.
    onStoreError: 'reject',
    onEvent: (event) => event.type === 'warning' && warn(event),
  };

  let auditStore = config.auditStore;
  let made: Engine | undefined;
  function engine(create = false): Engine {
    if (made) return made;
    if (url !== undefined) auditStore = openStore(url, { create });
    return (made = createEngine({ ...options, auditStore }));
  }
  function database({ create } = { create: false }): Database {
    // Making the engine checks the options, and opens the store.
    engine(create);
    if (auditStore) return new Database(auditStore as Knex);
    throw new Error('No store is named. Give --store URL, or set TOPOLOGY_AUDIT_URL.');
  }

  try {
    const scope =
      typeof options.scope === 'function' ? undefined : (options.scope ?? DEFAULT_SCOPE);
    await work({ flags, options, scope, engine, database });
  } finally {
    const closing = (auditStore as Partial<Knex> | undefined)?.destroy?.();
    await Promise.race([closing, sleep(CLOSE_MS)]).catch(() => undefined);
  }
}

const nonEmpty = (value: string | undefined): string | undefined =>
  value === '' ? undefined : value;

/** TOPOLOGY_AUDIT_SECRET, then TOPOLOGY_AUDIT_SECRET_2 and so on. A gap would give another key. */
function secretsFromEnvironment(): string[] {
  const names = Object.keys(process.env).filter(
    (name) => /^TOPOLOGY_AUDIT_SECRET(?:_[1-9]\d*)?$/.test(name) && process.env[name],
  );
  return names.map((_, index) => {
    const name = index === 0 ? 'TOPOLOGY_AUDIT_SECRET' : `TOPOLOGY_AUDIT_SECRET_${index + 1}`;
    const secret = process.env[name];
    if (secret) return secret;
    throw new Error(
      `${name} is not set. The secrets are TOPOLOGY_AUDIT_SECRET, then _2, _3 and so on, with no gap.`,
    );
  });
}

async function loadConfig(file: string): Promise<PolicyOptions> {
  if (!existsSync(file)) throw new Error(`Cannot load ${file}: there is no such file.`);
  let loaded: Record<string, unknown>;
  try {
    loaded = (await import(pathToFileURL(resolve(file)).href)) as Record<string, unknown>;
  } catch (cause) {
    throw new Error(`Cannot load ${file}: ${String(cause)}`, { cause });
  }
  // CommonJS that was compiled from `export default` has it one level further down.
  let options = loaded.default ?? { ...loaded };
  if (isRecord(options) && options.__esModule) options = options.default ?? options;
  if (!isRecord(options)) throw new Error(`${file} must export the policy's options as an object.`);
  // Only its text tells a module that exports nothing from one that exports `{}` on purpose.
  if (Object.keys(options).length === 0 && !EXPORTS_A_VALUE.test(readFileSync(file, 'utf8'))) {
    throw new Error(`${file} exports nothing. It must export the policy's options as an object.`);
  }
  return options;
}
