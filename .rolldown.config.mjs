// Node takes about a millisecond for each module, so each entry point that tsc emitted is replaced by a bundle.
// docs/architecture.md says which loader gets which build.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build, defineConfig } from 'rolldown';

const { bin, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const libraries = Object.values(exports).flatMap((entry) => entry.module ?? []);
const DEFERRED = '../packages/core/deferred-packages.cjs';
const SQLITE_CHILD = 'adapters/databases/sqlite/child/main';
/** `require` cannot load these, so the CommonJS build holds their code. */
const ESM_ONLY = /^(?:color-name|get-east-asian-width|p-retry|is-network-error)$/;

const isPackage = (id) => /^[@a-z]/.test(id) && !/\.[cm]?ts$/.test(id) && !/^[a-z]:[\\/]/.test(id);

function bundle(entries, { output, ...settings }) {
  const names = entries.map((path) => path.replace(/^(?:\.\/)?dist\/|\.js$/g, ''));
  rmSync(`${output.dir}/chunks`, { recursive: true, force: true });
  return {
    input: Object.fromEntries(names.map((name) => [name, `${name}.ts`])),
    platform: 'node',
    logLevel: 'warn',
    // It only says that two chunks could have been one.
    checks: { ineffectiveChunkOptimization: false },
    ...settings,
    output: {
      chunkFileNames: 'chunks/[name].js',
      comments: { jsdoc: false },
      // Every entry point needs most of these modules, which would else be a dozen small chunks.
      codeSplitting: { groups: [{ name: 'core', test: /packages.(?:core|table|sheet.(?!reader))/ }] },
      ...output,
    },
  };
}

/** Gives each CommonJS entry point a face for `import`, so that both share one copy of the code and of its types. */
const importFaces = {
  name: 'import-faces',
  generateBundle(_, chunks) {
    const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
    emit('package.json', '{ "type": "commonjs" }\n');
    for (const { isEntry, name, exports } of Object.values(chunks)) {
      if (!isEntry) continue;
      const from = `from './${basename(name)}.js';\n`;
      emit(`${name}.mjs`, `import entry ${from}export const { ${exports.join(', ')} } = entry;\n`);
      emit(`${name}.d.mts`, `export * ${from}`);
    }
  },
};

/** The licences of the packages whose code the build holds. */
const licences = {
  name: 'licences',
  generateBundle() {
    const folders = [...this.getModuleIds()].flatMap((id) => /^.*node_modules.([\w-]+)/.exec(id)?.[0] ?? []);
    const texts = [...new Set(folders)].sort().map((folder) => {
      const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
      return `# ${basename(folder)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
    });
    this.emitFile({ type: 'asset', fileName: 'LICENSES.md', source: texts.join('\n') });
  },
};

/** Puts a worker's bundled code into the `worker-source.ts` beside it, which says why. */
const workerSource = {
  name: 'worker-source',
  async load(id) {
    if (basename(id) !== 'worker-source.ts') return null;
    const input = id.replace(/-source\.ts$/, '.ts');
    const { output } = await build({
      input,
      platform: 'node',
      write: false,
      output: { format: 'cjs', comments: false },
    });
    return `export const WORKER_SOURCE = ${JSON.stringify(output[0].code)};`;
  },
};

export default defineConfig([
  bundle([bin.rowcast, ...libraries], {
    external: isPackage,
    // This file stays as tsc emitted it, so that its `require` calls do too.
    plugins: [
      workerSource,
      { name: 'deferred', resolveId: (id) => (id.endsWith('.cjs') ? { id: DEFERRED, external: true } : null) },
    ],
    output: { dir: 'dist' },
  }),
  // The program of SQLite's child process. It shares no chunk, so that it and the entry points start sooner.
  {
    input: `${SQLITE_CHILD}.ts`,
    platform: 'node',
    logLevel: 'warn',
    external: isPackage,
    output: { file: `dist/${SQLITE_CHILD}.js`, comments: { jsdoc: false }, codeSplitting: false },
  },
  bundle(libraries, {
    external: (id) => isPackage(id) && !ESM_ONLY.test(id),
    plugins: [workerSource, importFaces, licences],
    // Jest has no `import()` unless it is given a flag.
    output: { dir: 'dist/cjs', format: 'cjs', dynamicImportInCjs: false },
  }),
]);
