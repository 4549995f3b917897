import { Deadline } from '../runtime/deadline';
import type { Database } from './database/database';
import { USAGE } from './database/dialects';

export const TOP_SIZE = 100;

const QUERY_MS = 300_000;

/** How uses are spread over topologies. This is what an attacker wants to know: keep it private. */
export interface Histogram {
  /** The number of uses. */
  total: number;
  /** The number of topologies in use. */
  distinct: number;
  /** The 100 most used, most first. A keyed scope's have no name. */
  top: { topology: string | null; count: number }[];
  /** The part of `total`, from 0 to 1, that is in the most used 1, 5 and 100. */
  shares: { top1: number; top5: number; top100: number };
}

/** The topologies that have one count. */
export interface Group {
  count: number;
  topologies: number;
}

export interface ScopeReport extends Histogram {
  scope: string;
  keyed: boolean;
  /** The number of topologies whose count has reached the cap. */
  closed: number;
  /** For each count, highest first, how many topologies have it. */
  spread: Group[];
}

export function toHistogram(total: number, distinct: number, top: Histogram['top']): Histogram {
  const share = (size: number): number =>
    top.slice(0, size).reduce((sum, { count }) => sum + count, 0) / (total || 1);
  return { total, distinct, top, shares: { top1: share(1), top5: share(5), top100: share(100) } };
}

export const emptyReport = (scope: string): ScopeReport => ({
  scope,
  keyed: false,
  closed: 0,
  ...toHistogram(0, 0, []),
  spread: [],
});

/** Sums up a scope in the database, so that its rows are never loaded. */
export async function reportScope(
  database: Database,
  scope: string,
  keyed: boolean,
  cap: number,
): Promise<ScopeReport> {
  const inUse = `FROM ${USAGE} WHERE scope = ? AND count > 0`;
  const groups = await database.select(
    `SELECT count, COUNT(*) AS topologies ${inUse} GROUP BY count ORDER BY count DESC
      ${database.dialect.allRows}`,
    [scope],
    new Deadline(QUERY_MS),
  );
  const rows = await database.select(
    `SELECT topology, count ${inUse} ORDER BY count DESC, topology LIMIT ${TOP_SIZE}`,
    [scope],
    new Deadline(QUERY_MS),
  );
  const top = rows.map((row) => ({
    topology: keyed ? null : String(row.topology),
    count: Number(row.count),
  }));
  const spread = groups.map((row) => ({
    count: Number(row.count),
    topologies: Number(row.topologies),
  }));
  const sum = (term: (group: Group) => number): number =>
    spread.reduce((total, group) => total + term(group), 0);
  return {
    scope,
    keyed,
    closed: sum(({ count, topologies }) => (count >= cap ? topologies : 0)),
    ...toHistogram(
      sum(({ count, topologies }) => count * topologies),
      sum(({ topologies }) => topologies),
      top,
    ),
    spread,
  };
}
