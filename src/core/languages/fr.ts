// French, model-translated from en.ts and not reviewed by a native speaker.
import type { Catalogue } from '../messages/phrasebook';

export const core: Catalogue = {
  'attribute.password': 'mot de passe',
  'attribute.current_password': 'mot de passe actuel',
  required: 'Le champ :attribute est obligatoire.',
  not_string: 'Le champ :attribute doit être un texte.',
  too_short: {
    one: 'Le champ :attribute doit contenir au moins :min caractère.',
    other: 'Le champ :attribute doit contenir au moins :min caractères.',
  },
  too_long: {
    one: 'Le champ :attribute doit contenir au plus :max caractère.',
    other: 'Le champ :attribute doit contenir au plus :max caractères.',
  },
  too_many_bytes: 'Le champ :attribute doit contenir au plus :max octets.',
  'bad_character.control':
    'Le champ :attribute contient un caractère de contrôle, comme une tabulation ou un saut de ligne. Il peut venir d’un copier-coller.',
  'bad_character.invisible':
    'Le champ :attribute contient un caractère invisible. Il peut venir d’un copier-coller.',
  'bad_character.broken':
    'Le champ :attribute contient un caractère abîmé, comme une moitié d’emoji. Il peut venir d’un copier-coller.',
  confirmed: 'Le champ :attribute ne correspond pas à sa confirmation.',
  topology: 'Le champ :attribute suit un schéma de lettres, chiffres et symboles trop courant.',
  topo_dist: 'Le champ :attribute suit un schéma trop proche de l’actuel.',
  letters: 'Le champ :attribute doit contenir une lettre.',
  mixed_case: 'Le champ :attribute doit contenir une majuscule et une minuscule.',
  numbers: 'Le champ :attribute doit contenir un chiffre.',
  symbols: 'Le champ :attribute doit contenir un symbole.',
  blocklist: 'Le champ :attribute est trop courant. Choisissez autre chose.',
  context:
    'Le champ :attribute est trop proche de vos données ou de ce site. Choisissez autre chose.',
  common:
    'Le champ :attribute est trop facile à deviner. Choisissez autre chose, par exemple cinq mots tirés au hasard, ou laissez faire un gestionnaire de mots de passe.',
  like_current:
    'Le champ :attribute est trop proche du mot de passe actuel. Choisissez autre chose.',
  hint: 'Ajoutez :steps.',
  'hint.counted': 'Ajoutez :steps. Comptez avant tout ajout.',
  'hint.longer': ':hint Ou choisissez au moins :min caractères.',
  'hint.u': 'une majuscule',
  'hint.l': 'une minuscule',
  'hint.d': 'un chiffre',
  'hint.s': 'un symbole',
  'hint.u.many': ':count majuscules',
  'hint.l.many': ':count minuscules',
  'hint.d.many': ':count chiffres',
  'hint.s.many': ':count symboles',
  'hint.2': 'deux',
  'hint.3': 'trois',
  'hint.4': 'quatre',
  'hint.then': ':first puis :second',
  'hint.start': ':what au début',
  'hint.after': ':what après le :nth:th caractère',
  'hint.th': { one: 'er', other: 'e' },
  'hint.end': ':what à la fin',
};

export const server: Catalogue = {
  'attribute.email': 'adresse e-mail',
  current_password: 'Le champ :attribute est incorrect.',
  topology_list: 'Le champ :attribute n’a pas un format accepté.',
  pwned: 'Le champ :attribute figure dans une fuite de données. Choisissez autre chose.',
  weak: 'Le champ :attribute est trop facile à deviner. Choisissez autre chose.',
  weak_unadvised:
    'Le champ :attribute est trop facile à deviner. Choisissez plus long, par exemple plusieurs mots sans rapport.',
  unchecked: 'Le champ :attribute n’a pas pu être vérifié. Réessayez dans un instant.',
  'describe.too_short': { one: 'Au moins :min caractère', other: 'Au moins :min caractères' },
  'describe.too_long': { one: 'Au plus :max caractère', other: 'Au plus :max caractères' },
  'describe.too_many_bytes': 'Au plus :max octets',
  'describe.topology': 'Pas de schéma de lettres, chiffres et symboles courant',
  'describe.topo_dist': 'Pas de schéma proche de l’actuel',
  'describe.letters': 'Une lettre',
  'describe.mixed_case': 'Une majuscule et une minuscule',
  'describe.numbers': 'Un chiffre',
  'describe.symbols': 'Un symbole',
  'describe.blocklist': 'Pas un mot de passe courant',
  'describe.context': 'Pas proche de vos données ou de ce site',
  'describe.common': 'Pas dérivé d’un mot de passe connu',
  'describe.like_current': 'Pas dérivé du mot de passe actuel',
  'describe.pwned': 'Absent des fuites de données',
  'describe.weak': 'Difficile à deviner',
  invalid: 'Le champ :attribute n’est pas valide.',
  size: {
    one: 'Le champ :attribute doit contenir :size caractère.',
    other: 'Le champ :attribute doit contenir :size caractères.',
  },
  between: 'Le champ :attribute doit contenir de :min à :max caractères.',
  min_value: 'Le champ :attribute doit valoir au moins :min.',
  max_value: 'Le champ :attribute doit valoir au plus :max.',
  size_value: 'Le champ :attribute doit valoir :size.',
  between_value: 'Le champ :attribute doit être compris entre :min et :max.',
  same: 'Les champs :attribute et :other doivent être identiques.',
  different: 'Les champs :attribute et :other doivent être différents.',
  accepted: 'Le champ :attribute doit être accepté.',
  email: 'Le champ :attribute doit être de la forme nom@example.com.',
  url: 'Le champ :attribute doit être une URL complète.',
  numeric: 'Le champ :attribute doit être un nombre.',
  integer: 'Le champ :attribute doit être un nombre entier.',
  alpha: 'Le champ :attribute ne peut contenir que des lettres.',
  alpha_num: 'Le champ :attribute ne peut contenir que des lettres et des chiffres.',
  alpha_dash:
    'Le champ :attribute ne peut contenir que des lettres, des chiffres, des tirets et des tirets bas.',
  lowercase: 'Le champ :attribute doit être en minuscules.',
  uppercase: 'Le champ :attribute doit être en majuscules.',
  unique: 'La valeur du champ :attribute est déjà prise.',
  exists: 'La valeur du champ :attribute est introuvable.',
  in: 'Le champ :attribute doit être parmi : :values.',
  not_in: 'Le champ :attribute n’accepte pas cette valeur.',
  regex: 'Le champ :attribute n’a pas un format accepté.',
};

export const field: Catalogue = {
  'field.show': 'Afficher le mot de passe',
  'field.hide': 'Masquer le mot de passe',
  'field.met': 'respecté',
  'field.unmet': 'non respecté',
  'field.later': 'vérifié à l’envoi',
  'field.apply': 'Ajouter les caractères pour moi',
  'field.apply_note':
    'Cela ajoute des caractères au hasard et affiche votre mot de passe, pour que vous puissiez l’enregistrer.',
  'field.left': 'Ou tapez vous-même aux endroits marqués (encore :count).',
  'field.done_shown':
    'Voici votre nouveau mot de passe, avec les ajouts marqués. Enregistrez-le, puis renvoyez le formulaire.',
  'field.done':
    'Tout est ajouté. Enregistrez votre nouveau mot de passe, puis renvoyez le formulaire.',
};
