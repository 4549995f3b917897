import type { Catalogue } from '../messages/phrasebook';
import * as de from './de';
import * as en from './en';
import * as es from './es';
import * as fr from './fr';
import * as zh from './zh';

// Each language has two parts, so that a browser bundle can leave out what only a server says.

export const CORE_CATALOGUES = { en: en.core, de: de.core, es: es.core, fr: fr.core, zh: zh.core };

export const allCatalogues = (): Record<string, Catalogue> => ({
  en: { ...en.core, ...en.server },
  de: { ...de.core, ...de.server },
  es: { ...es.core, ...es.server },
  fr: { ...fr.core, ...fr.server },
  zh: { ...zh.core, ...zh.server },
});
