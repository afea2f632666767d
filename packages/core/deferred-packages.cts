// Packages that take longer to load than a small file takes to write, and that are needed where nothing can be awaited.
// The file is CommonJS because the bundlers of applications follow a plain `require`, and not one from `createRequire`.

/** Spelled out, since that package's types are in another, which applications need not have. */
type ContentDisposition = (filename: string, options: { fallback: string }) => string;

function once<Loaded>(load: () => Loaded): () => Loaded {
  let loaded: Loaded | undefined;
  return () => {
    loaded ??= load();
    return loaded;
  };
}

export = {
  contentDisposition: once((): ContentDisposition => require('content-disposition')),
  jpeg: once((): typeof import('image-size/types/jpg') => require('image-size/types/jpg')),
  levenshtein: once((): typeof import('fastest-levenshtein') => require('fastest-levenshtein')),
  numfmt: once((): typeof import('numfmt') => require('numfmt')),
  png: once((): typeof import('image-size/types/png') => require('image-size/types/png')),
};
