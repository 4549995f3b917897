import { PasswordPolicyError } from '../core/errors';

/** The same factory, which says so if it is mounted in place of the middleware that it makes. */
export function mustBeCalled<Factory extends (...args: never[]) => unknown>(
  name: string,
  factory: Factory,
): Factory {
  return ((...args: never[]) => {
    const [, res, next] = args as unknown[];
    if (typeof next !== 'function' || typeof res !== 'object') return factory(...args);
    throw new PasswordPolicyError(
      'ERR_INVALID_OPTION',
      `${name} makes middleware, so call it: mount ${name}() and not ${name}.`,
    );
  }) as Factory;
}
