import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT, start, TESTS, userProject } from '../support/processes.js';
import type { Snippet } from './manual.js';

const ENTRY_POINTS = [
  'rowcast',
  'rowcast/workbook',
  'rowcast/read',
  'rowcast/dump',
  'rowcast/knex',
  'rowcast/dataframe',
];
const COMPILER = join(ROOT, 'node_modules/typescript/bin/tsc');

/** Each name that the package exports, and the first entry point that has it. */
async function exportedNames(): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  for (const entry of ENTRY_POINTS.toReversed()) {
    for (const name of Object.keys(await import(entry))) names.set(name, entry);
  }
  return names;
}

/**
 * In JavaScript, `const options = { theme: 'report' }` has the type `{ theme: string }`, and no key of it is checked
 * where it is used. So the literal is put in the place of each use, on one line to keep the line numbers.
 */
function withLiteralsInPlace(code: string): string {
  const source = ts.createSourceFile('snippet.js', code, ts.ScriptTarget.Latest, true);
  const printer = ts.createPrinter({ removeComments: true });
  const literals = new Map<string, string>();
  const edits: [ts.Node, string][] = [];
  const visit = (node: ts.Node): void => {
    const { parent } = node;
    const literal = ts.isIdentifier(node) && literals.get(node.text);
    if (literal && ts.isShorthandPropertyAssignment(parent)) edits.push([node, `${node.getText()}: ${literal}`]);
    if (literal && ts.isCallExpression(parent)) edits.push([node, literal]);
    if (literal && ts.isPropertyAssignment(parent) && parent.initializer === node) edits.push([node, literal]);
    if (literal && ts.isSpreadAssignment(parent)) edits.push([parent, literal.slice(1, -1).replace(/,\s*$/, '')]);
    ts.forEachChild(node, visit);
    const value = ts.isVariableDeclaration(node) && node.initializer;
    if (value && (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value))) {
      const text = printer.printNode(ts.EmitHint.Expression, value, source);
      literals.set(node.name.getText(), text.replace(/\n\s*/g, ' '));
    }
  };
  visit(source);
  return edits.reduceRight((text, [node, by]) => text.slice(0, node.getStart()) + by + text.slice(node.end), code);
}

/** A snippet that imports from the package must import all that it uses. Any other gets its imports here. */
function moduleOf({ language, code }: Snippet, names: Map<string, string>): string {
  const missing = /\bfrom 'rowcast|require\('rowcast/.test(code)
    ? []
    : [...names].filter(([name]) => new RegExp(`(?<![\\w.])${name}(?:[(<]|\\.\\w)|instanceof ${name}`).test(code));
  const imports = missing.map(([name, entry]) => `import { ${name} } from '${entry}';`);
  return [language === 'js' ? withLiteralsInPlace(code) : code, ...imports, 'export {};'].join('\n');
}

/** Compiles all the TypeScript in one run under `strict`, and all the JavaScript in another without it. */
export async function typeErrors(snippets: Snippet[]): Promise<string[]> {
  const folder = userProject();
  // As a .d.ts it would not be checked, and a wrong name in it would pass for anything.
  copyFileSync(join(TESTS, 'docs/given.d.ts'), join(folder, 'given.ts'));
  const names = await exportedNames();
  const files = snippets.map((snippet, index) => {
    const file = `${index}.m${snippet.language}`;
    writeFileSync(join(folder, file), moduleOf(snippet, names));
    return file;
  });

  async function compile(language: string): Promise<string[]> {
    const compilerOptions = {
      strict: language === 'ts',
      checkJs: true,
      experimentalDecorators: true,
      noEmit: true,
      skipLibCheck: true,
      module: 'nodenext',
      moduleDetection: 'legacy',
      target: 'es2024',
      types: ['node'],
    };
    const project = { compilerOptions, files: ['given.ts', ...files.filter((file) => file.endsWith(language))] };
    writeFileSync(join(folder, `${language}.json`), JSON.stringify(project));
    const flags = ['--project', `${language}.json`, '--pretty', 'false'];
    const { stdout, stderr } = await start(process.execPath, [COMPILER, ...flags], { cwd: folder }).ended;
    return (stdout + stderr).split(/\n(?! )/).filter(Boolean);
  }

  const errors = await Promise.all(['js', 'ts'].map(compile));
  return errors.flat().map((error) =>
    error.replace(/^(\d+)\.m[jt]s\((\d+),\d+\)/, (_all, index, offset) => {
      const { file, line } = snippets[index];
      return `${file}:${line + Number(offset) - 1}`;
    }),
  );
}
