import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { Knex } from 'knex';
import { DEFAULT_SCOPE, StoreAdmin } from '../audit/admin';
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
  readonly audit: (options?: { create: boolean }) => StoreAdmin;
}

// Nobody's request is waiting, and the first connection may have far to go.
const STORE_TIMEOUT_MS = 5000;
const CLOSE_MS = 500;

/** Flags come before the environment, and that before the config. */
export async function withSetup(
  flags: Flags,
  work: (setup: Setup) => Promise<void>,
): Promise<void> {
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  const url = flags.store ?? nonEmpty(process.env.TOPOLOGY_AUDIT_URL);
  const warn = warnOfFaults();
  const options: PolicyOptions = {
    storeTimeoutMs: STORE_TIMEOUT_MS,
    ...config,
    auditStore: undefined,
    scope: flags.scope ?? config.scope,
    maxTopoUse: flags.maxTopoUse ?? config.maxTopoUse,
    auditSecret: nonEmpty(process.env.TOPOLOGY_AUDIT_SECRET) ?? config.auditSecret,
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
  function audit({ create } = { create: false }): StoreAdmin {
    // Making the engine checks the options, and opens the store.
    engine(create);
    if (auditStore) return new StoreAdmin({ ...options, auditStore });
    throw new Error('No store is named. Give --store URL, or set TOPOLOGY_AUDIT_URL.');
  }

  try {
    const scope =
      typeof options.scope === 'function' ? undefined : (options.scope ?? DEFAULT_SCOPE);
    await work({
      flags,
      options,
      scope,
      engine,
      audit,
    });
  } finally {
    const closing = (auditStore as Partial<Knex> | undefined)?.destroy?.();
    await Promise.race([closing, sleep(CLOSE_MS)]).catch(() => undefined);
  }
}

const nonEmpty = (value: string | undefined): string | undefined =>
  value === '' ? undefined : value;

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
  if (isRecord(options)) return options;
  throw new Error(`${file} must export the policy's options as an object.`);
}
