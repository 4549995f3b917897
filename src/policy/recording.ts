import { EMPTY_CLAIM, Visit, type Claim } from '../audit/counts';
import { PasswordPolicyError } from '../core/errors';
import { toTopology } from '../core/topologies/topology';
import type { Engine } from './judge';

/** The counts, for an app that does not use the route helpers. Each takes 1 to 1,024 characters. */
export interface Recording {
  /** Takes one use atomically, or gives `null` if the topology is full. It judges only the cap. */
  claim: (password: string) => Promise<Claim | null>;
  /** Adds one use whatever the cap, for a password that is already saved. */
  updateTopologyUsage: (password: string) => Promise<void>;
  /** How many uses the store has of this password's topology. */
  usageOf: (password: string) => Promise<number>;
}

export function createRecording({ settings, audit }: Engine): Recording {
  function topologyOf(password: string): string {
    const topology = toTopology(password, settings);
    if (topology) return topology;
    throw new PasswordPolicyError('ERR_INVALID_PASSWORD', 'The password must not be empty.');
  }

  return {
    async claim(password) {
      const topology = topologyOf(password);
      if (!audit || topology.length >= settings.exemptLength) return EMPTY_CLAIM;
      const outcome = await new Visit(audit).claim(topology, { enforce: !settings.monitor });
      if (outcome.pastCap) {
        settings.emit({ type: outcome.claim ? 'would_reject' : 'rejected', code: 'topology' });
      }
      return outcome.claim;
    },

    async updateTopologyUsage(password) {
      const topology = topologyOf(password);
      if (audit && topology.length < settings.exemptLength) await new Visit(audit).record(topology);
    },

    async usageOf(password) {
      const topology = topologyOf(password);
      return audit ? new Visit(audit).usageOf(topology) : 0;
    },
  };
}
