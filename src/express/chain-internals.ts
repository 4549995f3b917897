// The only file that goes beyond express-validator's documented API, through a chain's `builder`.
// test/express/chain-internals.test.ts fails if a release of theirs changes what this relies on.
import { body, type Meta, type ValidationChain, type ValidationError } from 'express-validator';
import type { Match } from './wildcards';

type ChainContext = ReturnType<ValidationChain['builder']['build']>;

type ContextItem = ChainContext['stack'][number] & { message?: unknown };

/** One of the values that a chain has selected. */
export interface Selected {
  readonly value: unknown;
  readonly meta: Meta;
}

/** Adds an error. `isReworded` if `.withMessage()` has replaced this message. */
export type AddError = (
  selected: Selected,
  message: string,
) => { error: ValidationError; isReworded: boolean };

/**
 * A chain on a body field whose first step gets all the selected values at once. A `custom()`
 * validator would not do: it sees one value, gives one error, and turns a store fault into a
 * validation message. The chain still has one, to receive `.withMessage()`, and we replace its `run`.
 */
export function chainWithStep(
  field: string,
  step: (values: Selected[], addError: AddError) => Promise<void>,
): ValidationChain {
  const chain = body(field)
    .hide()
    .custom(() => true);
  const [item] = chain.builder.build().stack as [ContextItem];

  function runStep(context: ChainContext, req: Meta['req']): Promise<void> {
    const values = context
      .getData({ requiredOnly: true })
      .map(({ value, location, path, pathValues }) => ({
        value: value as unknown,
        meta: { req, location, path, pathValues },
      }));
    return step(values, (selected, message) => {
      context.addError({ type: 'field', message: item.message ?? message, ...selected });
      return { error: context.errors.at(-1) as ValidationError, isReworded: Boolean(item.message) };
    });
  }

  // `run` is called for each value, with a context that is new for each request.
  const running = new WeakMap<ChainContext, Promise<void>>();
  item.run = (context, _value, { req }) => {
    const done = running.get(context) ?? runStep(context, req);
    running.set(context, done);
    return done;
  };
  return chain;
}

/**
 * Makes a chain take its values from `select`. express-validator compares each match of a wildcard
 * with every other to drop duplicates, which takes seconds for a long list. So it is asked for the
 * path `''`, which is the whole body, and that one value is swapped for the matches.
 */
export function selectWith({ builder }: ValidationChain, select: (body: unknown) => Match[]): void {
  const build = builder.build.bind(builder);
  builder.build = () => {
    const context = build();
    const { fields } = context;
    const [originalPath = ''] = fields;
    const addInstances = context.addFieldInstances.bind(context);
    const addFieldInstances: typeof addInstances = ([whole]) => {
      // `checkExact` reads the fields afterwards.
      Object.assign(context, { fields });
      addInstances(
        select(whole?.value).map((match) => ({ ...match, location: 'body', originalPath })),
      );
    };
    return Object.assign(context, { fields: [''], addFieldInstances });
  };
}
