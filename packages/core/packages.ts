import required from './deferred-packages.cjs';
import { messageOf, RowcastError } from './errors.js';

function notLoaded(name: string, cause: unknown): RowcastError {
  if (cause instanceof RowcastError) return cause;
  const message = `rowcast cannot load the package ${name} (${messageOf(cause).split('\n')[0]}). Install rowcast again, or check that the bundle holds that package.`;
  return new RowcastError('MISSING_PACKAGE', message, { cause });
}

/** Runs `load`, the `import()` of a package. Its failure is our own error, which no caller takes for a fault of the data. */
export async function loadPackage<Loaded>(name: string, load: () => Promise<Loaded>): Promise<Loaded> {
  try {
    required.provideRequire();
    return await load();
  } catch (cause) {
    throw notLoaded(name, cause);
  }
}

/** For `import(name).catch()` of an optional package. That spelling also lets esbuild bundle without the package. */
export function notInstalled(name: string, purpose: string): (cause: unknown) => never {
  return (cause) => {
    const code = (cause as { code?: unknown } | null)?.code;
    if (code !== 'ERR_MODULE_NOT_FOUND' && code !== 'MODULE_NOT_FOUND') throw cause;
    throw new RowcastError('MISSING_PACKAGE', `${purpose} needs the package ${name}. Run: npm install ${name}`, {
      cause,
    });
  };
}

function once<Loaded>(name: string, load: () => Loaded): () => Loaded {
  let loaded: Loaded | undefined;
  return () => {
    try {
      loaded ??= load();
      return loaded;
    } catch (cause) {
      throw notLoaded(name, cause);
    }
  };
}

/** Packages that take longer to load than a small file takes to write, and that are needed where nothing can be awaited. */
export const deferred = {
  contentDisposition: once('content-disposition', () => {
    required.provideRequire();
    return required.contentDisposition();
  }),
  htmlEntities: once('html-entities', required.htmlEntities),
  jpeg: once('image-size', required.jpeg),
  levenshtein: once('fastest-levenshtein', required.levenshtein),
  numfmt: once('numfmt', required.numfmt),
  png: once('image-size', required.png),
};

export const ownFolder: () => string | undefined = required.ownFolder;
