// The file is CommonJS because the bundlers of applications follow a plain `require`, and not one from `createRequire`.

// These are spelled out, since the packages' own types are missing, or not found under every module resolution.
type ContentDisposition = (filename: string, options: { fallback: string }) => string;
type ImageType = {
  validate(bytes: Uint8Array): boolean;
  calculate(bytes: Uint8Array): { width: number; height: number; orientation?: number };
};

export = {
  contentDisposition: (): ContentDisposition => require('content-disposition'),
  htmlEntities: (): { decodeEntity(reference: string): string } => require('html-entities'),
  jpeg: (): { JPG: ImageType } => require('image-size/types/jpg'),
  levenshtein: (): typeof import('fastest-levenshtein') => require('fastest-levenshtein'),
  numfmt: (): typeof import('numfmt') => require('numfmt'),
  png: (): { PNG: ImageType } => require('image-size/types/png'),

  /** In the package as it is installed, this is two folders below `dist`. In an application's bundle it is anything. */
  ownFolder: (): string | undefined => (typeof __dirname === 'string' ? __dirname : undefined),

  /**
   * In an ESM bundle of esbuild, a CommonJS package cannot load Node's own modules unless there is a global `require`.
   * Nowhere else does this do anything.
   */
  provideRequire(): void {
    try {
      require('node:fs');
    } catch {
      globalThis.require ??= process.getBuiltinModule('node:module').createRequire(process.argv[1] ?? process.execPath);
    }
  },
};
