import type { Database } from './database';
import { deadlineIn } from './deadline';
import { USAGE } from './dialects';
import { listScopes } from './scopes';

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

export interface ScopeReport extends Histogram {
  scope: string;
  keyed: boolean;
  /** The number of topologies whose count has reached the cap. */
  closed: number;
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
});

/** A report for each scope, or for just one. The database does the adding up. */
export async function reportScopes(
  database: Database,
  { cap, timeoutMs, scope: only }: { cap: number; timeoutMs: number; scope?: string | undefined },
): Promise<ScopeReport[]> {
  const reports: ScopeReport[] = [];
  for (const [scope, keyId] of await listScopes(database, deadlineIn(timeoutMs))) {
    if (only === undefined || scope === only) {
      reports.push(await reportScope(database, scope, keyId !== null, cap));
    }
  }
  return reports;
}

async function reportScope(
  database: Database,
  scope: string,
  keyed: boolean,
  cap: number,
): Promise<ScopeReport> {
  const inUse = `FROM ${USAGE} WHERE scope = ? AND count > 0`;
  const [sums] = await database.select(
    `SELECT SUM(count) AS total, COUNT(*) AS used,
      SUM(CASE WHEN count >= ? THEN 1 ELSE 0 END) AS closed ${inUse}`,
    [cap, scope],
    deadlineIn(QUERY_MS),
  );
  const rows = await database.select(
    `SELECT topology, count ${inUse} ORDER BY count DESC, topology LIMIT ${TOP_SIZE}`,
    [scope],
    deadlineIn(QUERY_MS),
  );
  const top = rows.map((row) => ({
    topology: keyed ? null : String(row.topology),
    count: Number(row.count),
  }));
  const histogram = toHistogram(Number(sums?.total), Number(sums?.used), top);
  return { scope, keyed, closed: Number(sums?.closed), ...histogram };
}
