import { PasswordPolicyError } from '../errors';
import { inFamily, parseFamily, type Family } from './family';
import { MAX_CHARACTERS } from '../text';

/** Topologies (`ulld`), hashcat masks (`?u?l?l?d`) and families (`ul+d`): an array or a comma string. */
export type TopologyList = string | readonly string[];

export interface TopologySet {
  readonly has: (topology: string) => boolean;
}

const TOPOLOGY_OR_MASK = /^(?:[ulds]+|(?:\?[ulds])+)$/;

// A comma inside braces belongs to a family's `{m,n}`.
const SEPARATOR = /,(?!\d*\})/;

export const listEntries = (list: TopologyList): string[] =>
  (typeof list === 'string' ? list.split(SEPARATOR) : list).map((entry) => entry.trim());

/** The one topology that a topology or a mask stands for, or `undefined` for anything else. */
export function parseExact(entry: string): string | undefined {
  const topology = entry.replaceAll('?', '');
  return topology.length <= MAX_CHARACTERS && TOPOLOGY_OR_MASK.test(entry) ? topology : undefined;
}

export function toTopologySet(list: TopologyList): TopologySet {
  const exact = new Set<string>();
  const families: Family[] = [];
  for (const entry of listEntries(list)) {
    const topology = parseExact(entry);
    if (topology) exact.add(topology);
    else families.push(requireFamily(entry));
  }
  // A loop, as a callback would be garbage for every candidate of a hint.
  function has(topology: string): boolean {
    if (exact.has(topology)) return true;
    for (const family of families) if (inFamily(topology, family)) return true;
    return false;
  }
  return { has };
}

function requireFamily(entry: string): Family {
  const family = entry.length <= MAX_CHARACTERS ? parseFamily(entry) : undefined;
  if (family) return family;
  throw new PasswordPolicyError(
    'ERR_INVALID_TOPOLOGY',
    `"${entry.slice(0, 40)}" is not a topology (ulds), a mask (?u?l?d?s) or a family (ul+d{2,4}).`,
  );
}
