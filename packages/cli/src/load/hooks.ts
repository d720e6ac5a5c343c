import { readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { transform } from 'sucrase';

export const resolve: ResolveHook = (specifier, context, next) =>
  specifier === 'fig-deploy'
    ? { url: new URL('index.js', import.meta.url).href, shortCircuit: true }
    : next(specifier, context);

export const load: LoadHook = (url, context, next) => {
  if (!/^file:.*\.m?ts$/.test(url)) return next(url, context);
  const text = readFileSync(new URL(url), 'utf8');
  const { code } = transform(text, { transforms: ['typescript'], disableESTransforms: true, filePath: url });
  return { format: 'module', source: code, shortCircuit: true };
};
