import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { aString, either, isRecord, type Expectation } from '../core/options';

export const aPath: Expectation = either(aString, [
  'a file URL',
  (value) => isRecord(value) && value.protocol === 'file:',
]);

export const isFileUrl = (path: string | URL): boolean => String(path).startsWith('file:');

export const toAbsolutePath = (path: string | URL): string =>
  isFileUrl(path) ? fileURLToPath(String(path)) : resolve(String(path));
