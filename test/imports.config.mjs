// The rules for imports, for dependency-cruiser. docs/architecture.md gives their reasons.

/** What each folder may import, besides itself. */
const BASE = ['packages/core', 'packages/table', 'packages/sheet'];
const WRITING = [...BASE, 'packages/formats', 'packages/output', 'packages/export'];
const LIBRARY = [...WRITING, 'packages/(read|convert|edit|workbook)', 'adapters'];
const MAY_IMPORT = {
  'packages/core': [],
  'packages/table': ['packages/core', 'packages/sheet/style'],
  'packages/sheet': ['packages/core'],
  'packages/formats': BASE,
  adapters: ['packages/core', 'packages/table', 'packages/sheet/style'],
  'packages/output': [...BASE, 'packages/formats'],
  'packages/export': [...WRITING, 'adapters/rows'],
  'packages/read': WRITING,
  'packages/convert': [...WRITING, 'packages/read'],
  'packages/edit': [...WRITING, 'packages/read'],
  'packages/workbook': LIBRARY,
  'packages/rowcast': LIBRARY,
  'packages/dump': [...LIBRARY, 'packages/rowcast'],
  'packages/cli': [...LIBRARY, 'packages/(rowcast|dump)'],
};
const OURS = '^(packages|adapters)/';
const within = (folders) => `^(${folders.join('|')})/`;

const rules = [
  { name: 'no-circle', from: {}, to: { path: OURS, circular: true } },
  { name: 'resolvable', from: {}, to: { path: '^[.]', couldNotResolve: true } },
  { name: 'folder-has-a-rule', from: { pathNot: within(Object.keys(MAY_IMPORT)) }, to: {} },
  ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
    name: 'one-way',
    from: { path: within([folder]) },
    to: { path: OURS, pathNot: within([folder, ...allowed]) },
  })),
  { name: 'no-io', from: { path: within(BASE), pathNot: 'deferred-packages' }, to: { dependencyTypes: ['core'] } },
  // A file may import its neighbours and the files of the folders above it. Any other folder has its index.ts.
  ...[1, 2, 3, 4, 5].map((depth) => ({
    name: 'enter-through-index',
    from: { path: `^${Array.from({ length: depth }, () => '([^/]+)/').join('')}[^/]+$` },
    to: {
      path: OURS,
      pathNot: [
        '/index[.]ts$',
        ...Array.from({ length: depth }, (_, last) => `^${'$1/$2/$3/$4/$5/'.slice(0, 3 * last + 3)}[^/]+$`),
      ],
    },
  })),
];

export default {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: { tsPreCompilationDeps: true, doNotFollow: 'node_modules' },
};
