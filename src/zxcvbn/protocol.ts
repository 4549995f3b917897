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
  /** `language` is given where the pack's name tells it. */
  languages: { pack: string | LanguagePack; language?: string | undefined }[];
  matchers: Record<string, string>;
}

// zxcvbn's time grows steeply with length, so it sees only this many UTF-16 units.
export const SCORED_LENGTH = 64;

export interface Task {
  password: string;
  userInputs: string[];
  /** What the advice must be in, such as `de`. */
  language: string;
}

/** All that leaves a worker: zxcvbn's own result holds the password and its parts. */
export interface Score {
  score: number;
  advice: string[];
}

/** A task as it is sent. The worker posts the `id` back when it has loaded and starts to score. */
export type Job = Task & { id: number };

/** `ms` is how long the scoring took. */
export type Reply = (Score & { ms: number }) | { fault: string };
