import type { Context } from './rule';

// A request's fields are of any size and shape, so each dimension has a bound.
const MAX_DEPTH = 4;
const MAX_FIELDS = 200;
const MAX_FIELD_UNITS = 256;
const MAX_WORDS_PER_FIELD = 12;
const MAX_WORDS = 200;

const PASSWORD_FIELD = /passw|passphrase|pwd|^(?:pass|pw)\d?$|confirm|repeat|retype|again/i;

// A confirmation can have any name, such as `senha2`. So a field that holds the very password is
// taken for one, unless its name or its shape says that it is about the user.
const PERSONAL_FIELD =
  /us(?:e|u|r)|utente|nutzer|name|nom|log[io]n|mail|correo|nick|handle|alias|pseudo|account|^u?id$|_id$|phone|tel|first|last|birth|compan|org|city|street|addr|site|title|apellido|gebruiker|用户|名/i;
const CONFIRMING_FIELD = /pass|senha|contras|clave|wort|woord|密码/i;
const ADDRESS_OR_NUMBER = /^[\w.+-]+@[\w-]+(?:\.[a-z]+)+$|^\+?\d+(?:[ ./-]\d+)+$/;

const isConfirmation = (name: string, value: string): boolean =>
  CONFIRMING_FIELD.test(name) || !(PERSONAL_FIELD.test(name) || ADDRESS_OR_NUMBER.test(value));

const WORD = /[\p{L}\p{M}]+|\p{N}+/gu;

// Two Latin letters turn up anywhere by chance; two Chinese or Korean ones are a name.
const TELLING = /.{3}|[\u2e80-\ud7a3]{2}/u;

/** The pieces of a CSRF token or a UUID are no words, and a generated password may hold them too. */
const isToken = (text: string): boolean => text.split(/\d+/).length > 4;

/** The text itself, the part before an `@`, and its words. */
export function wordsOf(text: string): string[] {
  const whole = text.slice(0, MAX_FIELD_UNITS).normalize('NFC').trim();
  const words = whole.replace(/[\w-]{16,}/g, (run) => (isToken(run) ? ' ' : run)).match(WORD);
  const parts = [whole, whole.split('@')[0] ?? '', ...(words ?? [])];
  return [...new Set(parts)].filter((part) => TELLING.test(part)).slice(0, MAX_WORDS_PER_FIELD);
}

/** The words in what is known of the user, leaving out fields that hold passwords. */
export function personalWords({ password, fields, secretFields }: Context): string[] {
  const secretNames = secretFields.map((path) => /([^.[\]]+)\]?$/.exec(path)?.[1]);
  const words = new Set<string>();
  // Breadth first, so that a large nested field cannot crowd out a name beside it.
  const queue: [value: unknown, depth: number, name: string][] = [[fields, 0, '']];
  for (const [value, depth, ownName] of queue) {
    if (value === password && isConfirmation(ownName, password)) continue;
    if (typeof value === 'string' || typeof value === 'number') {
      for (const word of wordsOf(String(value))) words.add(word);
    } else if (typeof value === 'object' && value !== null && depth < MAX_DEPTH) {
      for (const name of Object.keys(value).slice(0, MAX_FIELDS + 1 - queue.length)) {
        if (secretNames.includes(name) || PASSWORD_FIELD.test(name)) continue;
        queue.push([
          (value as Record<string, unknown>)[name],
          depth + 1,
          Array.isArray(value) ? ownName : name,
        ]);
      }
    }
  }
  return [...words].slice(0, MAX_WORDS);
}
