// Each folded letter, followed by what people write in its place: digits, symbols, and the
// Cyrillic and Greek letters of the same shape in either case.
const LOOK_ALIKES =
  'A4@^АΑ B86ВΒЬ C(<[{¢©С DԀ E3€£&ЕΕ G96 H#НΗҺ I1!|¡LІΙӀ JЈ KКΚ L1|!7£I MМΜ NΝΗП O0*(ОΟΣ PРΡ Q9Ԛ R®ГЯ S5$§ZЅ T7+ТΤ UVΥΜИ VΝѴ WΩШԜ X%×ХΧ Y¥УΥΓ Z2Ζ';

// It ends at €, the highest unit above. The search asks at every step, and a Map would make it a tenth slower.
const LETTERS_BY_UNIT = new Array<number[] | undefined>(0x20ad).fill(undefined);
const NONE: readonly number[] = [];

/** The units of the letters that a unit may stand for, the likeliest first. */
export const lettersLike = (unit: number): readonly number[] => LETTERS_BY_UNIT[unit] ?? NONE;

for (const group of LOOK_ALIKES.split(' ')) {
  for (const sign of group.slice(1)) {
    const unit = sign.charCodeAt(0);
    LETTERS_BY_UNIT[unit] = [...lettersLike(unit), group.charCodeAt(0)];
  }
}

/** Known text may be in disguise itself: `J0 ANN` is also known as `JO ANN`, and as `J0ANN`. */
export function spellingsOf(folded: string): string[] {
  const plain = folded.replace(/[^A-Z]/g, (sign) => {
    const [letter] = lettersLike(sign.charCodeAt(0));
    return letter ? String.fromCharCode(letter) : sign;
  });
  return [...new Set([folded, plain, folded.replace(/[\s\p{P}]/gu, '')])];
}
