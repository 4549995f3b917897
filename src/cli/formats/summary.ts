// What `report` and `analyze` say of a set of passwords, alike in the terminal and on a page.
import { DEFAULT_CAP } from '../../audit/options';
import { TOP_SIZE, type ScopeReport } from '../../audit/report';
import { counted, formatCount, formatShare } from './text';

/** How passwords are spread over topologies, in a scope or in a list. */
export type Distribution = Pick<ScopeReport, 'total' | 'distinct' | 'top' | 'shares' | 'spread'>;

/** `maxTopoUse` as it was given: `undefined` if it was not, and 0 for no cap. */
export type Cap = number | undefined;

export const CLASS_LEGEND =
  'u is an upper-case letter, l a lower-case one, d a digit and s a symbol. l{7} is seven of l.';

export const BARS = 20;

// Scaled to the longest, all bars would be full where passwords are evenly spread, and look alarming.
const LEAST_FULL_BAR = 0.1;

const MAX_LABEL_LENGTH = 28;

/** The share of all passwords that a full bar stands for: 10%, or more if a topology has more. */
export const fullBar = ({ shares }: Distribution): number =>
  Math.max(LEAST_FULL_BAR, Math.ceil(shares.top1 * 10) / 10);

export const scaleLegend = (distribution: Distribution): string =>
  `A full bar is ${Math.round(fullBar(distribution) * 100)}% of the passwords.`;

/** A topology written as a family, such as `ul{7}dd`, or its rank where it has no name. */
export function labelOf(topology: string | null, index: number): string {
  if (topology === null) return `#${index + 1}`;
  const label = topology.replace(/(.)\1{3,}/g, (run, name: string) => `${name}{${run.length}}`);
  if (label.length <= MAX_LABEL_LENGTH) return label;
  return `${label.slice(0, MAX_LABEL_LENGTH - 8).replace(/.\{\d*$/, '')}… (${topology.length})`;
}

/** What an attacker gains by the most used masks. "At most", as a long one may be too large to try. */
export function headline({ total, distinct, shares }: Distribution): string {
  if (total === 0) return 'There are no passwords.';
  // Any 100 masks open all of a small set, however evenly it is spread.
  return distinct > TOP_SIZE
    ? `The ${TOP_SIZE} most used masks would open at most ${formatShare(shares.top100)} of these passwords.`
    : `The most used mask would open at most ${formatShare(shares.top1)} of these passwords.`;
}

/** How many passwords there are, and how they stand to the cap. */
export function details({ total, distinct, spread }: Distribution, cap: Cap): string {
  const size = `${counted(total, 'password')} in ${counted(distinct, 'topology', 'topologies')}.`;
  if (!cap || total === 0) return size;
  const over = spread.filter(({ count }) => count > cap);
  const topologies = over.reduce((sum, group) => sum + group.topologies, 0);
  const excess = over.reduce((sum, group) => sum + (group.count - cap) * group.topologies, 0);
  if (topologies === 0) return `${size} None is over the cap of ${formatCount(cap)}.`;
  return `${size} ${counted(topologies, 'is', 'are')} over the cap of ${formatCount(cap)}, by ${counted(excess, 'password')} in all.`;
}

export function dateAndCap(cap: Cap): string {
  const date = `Made on ${new Date().toISOString().slice(0, 10)} (UTC)`;
  if (cap === undefined)
    return `${date}, with the default cap of ${DEFAULT_CAP}. Give yours with --max-topo-use.`;
  return cap === 0 ? `${date}, with no cap.` : `${date}, with a cap of ${formatCount(cap)}.`;
}
