/** The shape of a `@zxcvbn-ts/language-*` package. */
export interface LanguagePack {
  dictionary?: Record<string, readonly (string | number)[]>;
  translations?: { warnings: object; suggestions: object };
}

/** What a worker loads at its start. Each string is a module's file. */
export interface WorkerSetup {
  core: string;
  common: string;
  english: string;
  languages: (string | LanguagePack)[];
  matchers: Record<string, string>;
}

export interface Task {
  password: string;
  userInputs: string[];
  locale: string;
}

/** All that leaves a worker: zxcvbn's own result holds the password and its parts. */
export interface Score {
  score: number;
  advice: string[];
}

export type Reply = Score | { fault: string };
