import Negotiator from 'negotiator';
import type { Wording } from '../core/messages/phrasebook';
import type { BodyRequest } from './request';

export type ChooseLocale = (req: BodyRequest) => string;

// Browsers send far less, and parsing a longer header on every request is wasted work.
const MAX_HEADER_LENGTH = 256;

export function createLocaleChooser(
  option: string | ((req: BodyRequest) => string | undefined) | undefined,
  { languages }: Wording,
): ChooseLocale {
  if (typeof option === 'string') return () => option;
  const available = [...languages];
  return (req) => {
    const chosen = option?.(req);
    if (typeof chosen === 'string' && chosen) return chosen;
    // A chain can be run on any object that has a body.
    const accepted = (req as Partial<BodyRequest>).headers?.['accept-language'];
    if (!accepted) return 'en';
    const headers = { 'accept-language': accepted.slice(0, MAX_HEADER_LENGTH) };
    return new Negotiator({ headers }).language(available) ?? 'en';
  };
}
