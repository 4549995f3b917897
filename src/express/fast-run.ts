import { validationResult, type ValidationChain } from 'express-validator';
import type { BodyRequest } from './request';

type Context = ReturnType<ValidationChain['builder']['build']>;

/** Where express-validator keeps what each chain found. */
const CONTEXTS = 'express-validator#contexts';

/**
 * `chain.run(req)` for an `issueChain` on a top-level field, without the search for paths and
 * wildcards that is most of a route helper's cost. A property test holds the two equal.
 */
export function fastRun(
  chain: ValidationChain,
  path: string,
): (req: BodyRequest & { [CONTEXTS]?: Context[] }) => Promise<unknown> {
  // Should a later express-validator keep them elsewhere, we are slower and still right.
  const isUnderstood = !validationResult({ [CONTEXTS]: [{ errors: [{}] }] }).isEmpty();
  if (!isUnderstood || !/^[a-z_]\w*$/i.test(path)) return (req) => chain.run(req);

  return async (req) => {
    if (req[CONTEXTS]?.some(({ bail }) => bail)) return chain.run(req);
    const value = (req.body as Record<string, unknown> | null | undefined)?.[path];
    const context = chain.builder.build();
    context.addFieldInstances([
      { location: 'body', path, originalPath: path, pathValues: [], value },
    ]);
    await context.stack[0]?.run(context, value, { req, location: 'body', path, pathValues: [] });
    req[CONTEXTS] = [...(req[CONTEXTS] ?? []), context];
    return undefined;
  };
}
