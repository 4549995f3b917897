import { distance } from 'fastest-levenshtein';
import { PasswordPolicyError } from '../errors';
import { checkValue } from '../options';
import type { Rule } from './rule';
import { aTopologyList, type Settings } from '../settings';
import { listEntries, toTopologySet, type TopologyList } from '../topologies/list';

/** Neither banned nor closed. One rule covers both, so that no answer tells them apart. */
export const openTopology = ({ banned, exemptLength }: Settings): Rule => ({
  code: 'topology',
  kind: 'topology',
  check: (_, { topology, isOpen }) =>
    topology.length >= exemptLength || (!banned.has(topology) && isOpen(topology)),
});

/** Far enough from the old password's topology, where there is one. */
export const farFromCurrent = ({ minLevDist, exemptLength }: Settings): Rule => ({
  code: 'topo_dist',
  kind: 'topology',
  values: { min: minLevDist },
  check: (_, { topology, currentTopology }) =>
    currentTopology === undefined ||
    topology.length >= exemptLength ||
    distance(topology, currentTopology) >= minLevDist,
});

/** A format, such as a phone number's. It is no password rule, so nothing exempts or monitors it. */
export function listedTopology(list: TopologyList): Rule {
  checkValue('topology: the list', list, aTopologyList);
  const entries = listEntries(list);
  if (entries.length === 0) {
    throw new PasswordPolicyError('ERR_INVALID_TOPOLOGY', 'The list of topologies is empty.');
  }
  const bare = entries.filter((entry) => !entry.startsWith('!'));
  const negated = entries.filter((entry) => entry.startsWith('!'));
  const allowed = toTopologySet(bare);
  const forbidden = toTopologySet(negated.map((entry) => entry.slice(1)));
  return {
    code: 'topology',
    key: 'topology_list',
    check: (_, { topology }) =>
      !forbidden.has(topology) && (bare.length === 0 || allowed.has(topology)),
  };
}
