import { pathToFileURL } from 'node:url';
import { workerData } from 'node:worker_threads';
import type * as Zxcvbn from '@zxcvbn-ts/core';
import type { LanguagePack, Reply, Score, Task, WorkerSetup } from './protocol';

// zxcvbn's default of 100 makes a long l33t password seven times slower, for the same score.
const L33T_MAX_SUBSTITUTIONS = 10;

type Scorer = (task: Task) => Promise<Score>;

async function load<T>(file: string): Promise<T> {
  const loaded = (await import(pathToFileURL(file).href)) as { default?: { default?: unknown } };
  return (loaded.default?.default ?? loaded.default ?? loaded) as T;
}

/** A pack names its language in its dictionaries: `commonWords-de`, `lastnames-es-es`. */
const languageOf = ({ dictionary = {} }: LanguagePack): string | undefined =>
  Object.keys(dictionary)[0]?.split('-')[1];

async function createScorer(setup: WorkerSetup): Promise<Scorer> {
  const { ZxcvbnFactory } = await load<typeof Zxcvbn>(setup.core);
  const common = await load<LanguagePack & { adjacencyGraphs: Zxcvbn.OptionsGraph }>(setup.common);
  const english = await load<LanguagePack & { translations: Zxcvbn.TranslationKeys }>(
    setup.english,
  );
  const added = await Promise.all(
    setup.languages.map(async (pack) =>
      typeof pack === 'string' ? load<LanguagePack>(pack) : pack,
    ),
  );
  const matchers: Zxcvbn.Matchers = {};
  for (const [name, file] of Object.entries(setup.matchers)) matchers[name] = await load(file);

  const dictionaries = [common, english, ...added].map(({ dictionary }) => dictionary);
  const zxcvbn = new ZxcvbnFactory(
    {
      dictionary: Object.assign({}, ...dictionaries) as Zxcvbn.OptionsDictionary,
      graphs: common.adjacencyGraphs,
      l33tMaxSubstitutions: L33T_MAX_SUBSTITUTIONS,
    },
    matchers,
  );
  const { options } = zxcvbn as unknown as { options: Zxcvbn.Options };

  return async ({ password, userInputs, locale }) => {
    const language = locale.toLowerCase().split(/[-_]/)[0];
    const pack = added.find((candidate) => languageOf(candidate) === language);
    options.translations = {
      ...english.translations,
      ...pack?.translations,
    } as Zxcvbn.TranslationKeys;

    const { score, feedback, sequence } = await zxcvbn.checkAsync(password, userInputs);
    // An app's matcher writes its own advice, which might quote what it matched.
    const tokens = sequence.filter(({ pattern }) => pattern in matchers).map(({ token }) => token);
    const advice = [feedback.warning ?? '', ...feedback.suggestions].filter(
      (line) => line && !tokens.some((token) => line.toLowerCase().includes(token.toLowerCase())),
    );
    return { score, advice };
  };
}

let scorer: Promise<Scorer> | undefined;

export default async function score(task: Task): Promise<Reply> {
  let scoreTask: Scorer;
  try {
    scoreTask = await (scorer ??= createScorer(workerData as WorkerSetup));
  } catch (error) {
    return { fault: `a language or matcher did not load (${String(error)})` };
  }
  // A matcher's error could quote the password.
  return scoreTask(task).catch(() => ({ fault: 'a matcher threw' }));
}
