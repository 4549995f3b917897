// What a field's name says of its value. Apps name their fields in any language and any style.

/** Only a name's beginning is read, as a request may send one of any length. */
const LONGEST_NAME = 64;

/** `memberId`, `member-id` and `MEMBER_ID` are all `member_id`. */
const byWords = (name: string): string =>
  name
    .slice(0, LONGEST_NAME)
    .replace(/(?<=[a-z])(?=[A-Z])|[-. ]/g, '_')
    .toLowerCase();

const PASSWORD = /pass_?w|pass_?phrase|pwd|^(?:pass|pw)\d?$|confirm|repeat|retype|again/;
const PASSWORD_IN_OTHER_WORDS = /pass(?!port|enger)|senha|contras|clave|wort|woord|密码/;

/** A hint to a password is stored as plain text, so it is no secret. */
const REMINDER = /(?:^|_|word)(?:hint|reminder|clue)(?:_|$)/;

const PERSONAL =
  /us(?:e|u|r)|utente|nutzer|name|nom|log[io]n|mail|correo|nick|handle|alias|pseudo|account|(?:^|_)u?id$|identifi|slug|phone|tel|first|last|birth|compan|org|city|street|addr|site|title|apellido|gebruiker|用户|名/;

const ADDRESS_OR_NUMBER =
  /^[^\s@]+@[\p{L}\d-]+(?:\.[\p{L}\d-]+)*\.\p{L}{2,}$|^\+?\d+(?:[ ./-]\d+)+$/u;

/** Whether a field of this name holds a password or its confirmation, whatever its value. */
export function namesPassword(name: string): boolean {
  const words = byWords(name);
  return PASSWORD.test(words) && !REMINDER.test(words);
}

/** Whether a field that holds the very password is a detail of the user, and not a confirmation. */
export function isAboutUser(name: string, value: string): boolean {
  const words = byWords(name);
  if (REMINDER.test(words)) return true;
  if (PASSWORD_IN_OTHER_WORDS.test(words)) return false;
  return PERSONAL.test(words) || ADDRESS_OR_NUMBER.test(value);
}
