// Tells a list's form from its first lines. A few lines of a plain list may fit any form.
import { DELIMITERS } from '../csv';
import { countedCandidates } from './counted';
import { EVIDENCE, type Candidate, type ListFormat } from './form';
import { potfileCandidate } from './potfile';

export type LineForm = Pick<Candidate, 'format' | 'parse' | 'doubt'>;

export const PLAIN: LineForm = { format: 'plain', parse: (password) => ({ password, count: 1 }) };

const NEARLY_ALL = 0.9;
const MOST = 0.5;
const MANY = 0.1;
const A_FEW_LINES = 3;

const candidatesFor = (lines: readonly string[]): Candidate[] => [
  potfileCandidate(lines),
  ...countedCandidates(lines),
];

/** The variant of a named format that suits these lines best, if most of them fit it. */
export function formNamed(format: ListFormat, lines: readonly string[]): LineForm | undefined {
  if (format === 'plain') return PLAIN;
  return candidatesFor(lines)
    .filter((one) => one.format === format && one.fits >= lines.length * MOST)
    .sort((a, b) => b.fits - a.fits)[0];
}

/** `lines` are not blank. */
export function detectForm(lines: readonly string[]): LineForm {
  const candidates = candidatesFor(lines).filter(({ fits }) => fits > 0);
  const share = ({ fits }: Candidate): number => fits / lines.length;
  const isClear = ({ evidence }: Candidate): boolean => evidence >= EVIDENCE.clear;

  const [best, second] = candidates
    .filter((one) => share(one) >= NEARLY_ALL || (isClear(one) && share(one) > MOST))
    .sort((a, b) => b.fits - a.fits || b.evidence - a.evidence);
  if (best && best.evidence > EVIDENCE.none) {
    const isTied =
      second?.fits === best.fits &&
      second.evidence === best.evidence &&
      second.format !== best.format;
    if (isTied) return { ...best, doubt: `Its lines fit "${second.format}" as well.` };
    return isClear(best) ? best : { ...best, doubt: 'It could also be a plain list.' };
  }

  const suspect =
    best ??
    candidates.find((one) => one.fits >= A_FEW_LINES && share(one) > (isClear(one) ? MANY : MOST));
  if (suspect) return { ...PLAIN, doubt: `Many of its lines fit "${suspect.format}" too.` };

  const isTable =
    lines.length >= A_FEW_LINES &&
    DELIMITERS.some((mark) => lines.every((line) => line.includes(mark)));
  const doubt = 'It looks like CSV, but no header names a "password" column.';
  return isTable ? { ...PLAIN, doubt } : PLAIN;
}
