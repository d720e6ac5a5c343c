import type { Rolldown } from 'tsdown';

const NAMED_IMPORT = /^import \{([^}]+)\} from "(node:[\w/]+|fs|path|util)";$/gm;

/** Importing one of Node's own modules loads all that it exports, such as Web Crypto. Asking for it does not. */
export function lazyBuiltins(): Rolldown.Plugin {
  return {
    name: 'lazy-builtins',
    renderChunk: (code) =>
      code.replace(
        NAMED_IMPORT,
        (_all, names: string, id: string) =>
          `const {${names.replaceAll(' as ', ': ')}} = globalThis.process.getBuiltinModule("${id}");`,
      ),
  };
}
