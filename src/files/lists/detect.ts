// Tells a list's form from its first lines. A few lines of a plain list may fit any form.
import { unquote } from '../csv/cells';
import { DELIMITERS } from '../csv/header';
import { splitLines, unreadable } from '../decoder';
import { countedFits } from './counted';
import { EVIDENCE, isFilled, sentences, shareOf, type FormFit, type ListFormat } from './form';
import { isPwnedPasswords, potfileFit, unwrapHex } from './potfile';

export type LineForm = Pick<FormFit, 'format' | 'parse' | 'doubt'>;

const SAMPLE_LINES = 1000;

const NEARLY_ALL = 0.9;
const MOST = 0.5;
const MANY = 0.1;
const A_FEW_LINES = 3;

/** The first lines of a text that are not blank. The other functions here take these. */
export const sampleOf = (text: string): string[] =>
  splitLines(text).filter(isFilled).slice(0, SAMPLE_LINES);

const fitsOf = (sample: readonly string[]): FormFit[] => [
  potfileFit(sample),
  ...countedFits(sample),
];

export function refusePwnedPasswords(name: string, sample: readonly string[]): void {
  if (!isPwnedPasswords(sample)) return;
  throw unreadable(
    name,
    'it has hashes and counts, as Pwned Passwords does, and no passwords. Give it to ' +
      'pwned({ path }). If it is a potfile of numbers, name the format "potfile"',
  );
}

/** The variant of a named format that suits these lines best, if most of them fit it. */
export function formNamed(format: ListFormat, sample: readonly string[]): LineForm | undefined {
  if (format === 'plain') return { format, parse: (password) => ({ password, count: 1 }) };
  const [best] = fitsOf(sample)
    .filter((one) => one.format === format && one.fits >= sample.length * MOST)
    .sort((a, b) => b.fits - a.fits);
  // The name says that numbers are counts, but not whether a potfile has salts.
  return best && format !== 'potfile' ? { ...best, doubt: undefined } : best;
}

/** The likeliest form of a file whose format is not named, with any doubt about it. */
export function detectForm(sample: readonly string[]): LineForm {
  const form = likeliestForm(sample);
  // As the `echo` of Windows leaves them.
  const isPadded = shareOf(sample, (line) => / $/.test(form.parse(line)?.password ?? '')) > MOST;
  const padding =
    isPadded && 'Most lines end in a space, which was taken for a part of the password.';
  return { ...form, doubt: sentences(form.doubt, padding) };
}

function likeliestForm(sample: readonly string[]): LineForm {
  const forms = fitsOf(sample).filter(({ fits }) => fits > 0);
  const share = ({ fits }: FormFit): number => fits / sample.length;
  const isClear = ({ evidence }: FormFit): boolean => evidence >= EVIDENCE.clear;

  const [best, second] = forms
    .filter((one) => share(one) >= NEARLY_ALL || (isClear(one) && share(one) > MOST))
    .sort((a, b) => b.fits - a.fits || b.evidence - a.evidence);
  if (best && best.evidence > EVIDENCE.none) {
    const isTied =
      second?.fits === best.fits &&
      second.evidence === best.evidence &&
      second.format !== best.format;
    const doubt = sentences(
      best.doubt,
      isTied && `Its lines fit "${second.format}" as well.`,
      !isClear(best) && 'It could also be a plain list.',
    );
    return { ...best, doubt };
  }

  const suspect =
    best ??
    forms.find((one) => one.fits >= A_FEW_LINES && share(one) > (isClear(one) ? MANY : MOST));
  const doubt = suspect ? `Many of its lines fit "${suspect.format}" too.` : otherKind(sample);
  const quotesAll = shareOf(sample, (line) => unquote(line) !== line) > MOST;
  const toPassword = (line: string): string =>
    unwrapHex(quotesAll || needsQuotes(line) ? unquote(line) : line);
  return { format: 'plain', parse: (line) => ({ password: toPassword(line), count: 1 }), doubt };
}

// A spreadsheet quotes every cell, or else only those that hold a delimiter or a quote.
const needsQuotes = (line: string): boolean =>
  unquote(line) !== line && /[,;\t"]/.test(unquote(line));

/** What else a file that is read as a plain list looks like. */
function otherKind(sample: readonly string[]): string | undefined {
  if (startsLikeJson(sample.slice(0, 3).join(''))) {
    return 'It looks like JSON, but each whole line was taken for a password.';
  }
  if (/^\s*passwords?\s*$/i.test(sample[0] ?? '') && sample.some(needsQuotes)) {
    return 'Its first line was taken for a password, but may be the header of "csv".';
  }
  const isTable =
    sample.length >= A_FEW_LINES &&
    DELIMITERS.some((mark) => shareOf(sample, (line) => line.includes(mark)) >= NEARLY_ALL);
  return isTable ? 'It looks like CSV, but no header names a "password" column.' : undefined;
}

export const startsLikeJson = (text: string): boolean => /^\s*(?:[[{]\s*)+"/.test(text);
