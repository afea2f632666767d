// node test/surface/describe-surface.mjs FOLDER: prints the public surface of the built package in that folder.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const MAX_DEPTH = 6;

/** One line for each member and each choice of a union, under `path`. The types in `named` have lines of their own. */
function* membersOf(type, path, context, outer = []) {
  const { checker, named, isOurs } = context;
  const symbol = type.aliasSymbol ?? type.symbol;
  if (outer.includes(type) || outer.length > MAX_DEPTH || (outer.length > 0 && named.has(symbol))) return;
  const inner = (part, suffix = '') =>
    membersOf(checker.getNonNullableType(part), path + suffix, context, [...outer, type]);
  if (type.isStringLiteral()) return yield `${path} = ${JSON.stringify(type.value).slice(1, -1)}`;
  if (type.isUnion()) {
    for (const part of type.types) yield* inner(part);
    return;
  }
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return;
  if (checker.isArrayLikeType(type) || ['Promise', 'AsyncIterable', 'AsyncGenerator'].includes(symbol?.name)) {
    for (const item of checker.getTypeArguments(type).slice(0, 1)) yield* inner(item);
    return;
  }
  for (const info of checker.getIndexInfosOfType(type)) yield* inner(info.type, '.*');
  for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
    if (!isOurs(signature.declaration)) continue;
    for (const [index, parameter] of signature.parameters.entries()) {
      yield* inner(checker.getTypeOfSymbol(parameter), `(${index})`);
    }
    yield* inner(signature.getReturnType(), '()');
  }
  for (const member of type.getProperties()) {
    if (!member.declarations?.some(isOurs) || /^(?:#|__[#@])/.test(member.escapedName)) continue;
    if (ts.getCombinedModifierFlags(member.declarations[0]) & ts.ModifierFlags.NonPublicAccessibilityModifier) continue;
    yield `${path}.${member.name}`;
    yield* inner(checker.getTypeOfSymbol(member), `.${member.name}`);
  }
}

/** `known` are the names that are described on their own. Default: all that are exported. */
function describeTypes(root, exports, values, known) {
  const entries = Object.entries(exports).flatMap(([path, { types }]) =>
    types ? [[`rowcast${path.slice(1)}`, join(root, types.default ?? types)]] : [],
  );
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] };
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const exported = entries.flatMap(([entry, file]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map((alias) => ({
      entry,
      name: alias.name,
      symbol: alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias,
    })),
  );
  const described = exported.filter(({ entry, name }) => !known || known.has(`${entry} ${name}`));
  const isOurs = (node) => node !== undefined && resolve(node.getSourceFile().fileName).startsWith(join(root, 'dist'));
  const context = { checker, isOurs, named: new Set(described.map(({ symbol }) => symbol)) };
  return described.flatMap(({ entry, name, symbol }) => [
    `${entry} ${name}`,
    ...(symbol.flags & ts.SymbolFlags.Type
      ? membersOf(checker.getDeclaredTypeOfSymbol(symbol), `${entry} ${name}`, context)
      : []),
    ...(values.includes(`value ${entry} ${name}`)
      ? membersOf(checker.getTypeOfSymbol(symbol), `${entry} ${name}`, context)
      : []),
  ]);
}

function describeCommands(program) {
  const help = (...args) => execFileSync(process.execPath, [program, ...args, '--help'], { encoding: 'utf8' });
  const flagsIn = (text) =>
    [...text.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap(([, ...flags]) => flags.filter(Boolean));
  const top = help();
  const commands = top.split('Commands:')[1].match(/(?<=^ {2})(?!help)[a-z]+/gm);
  return [
    ...flagsIn(top).map((flag) => `command ${flag}`),
    ...commands.flatMap((command) => flagsIn(help(command)).map((flag) => `command ${command} ${flag}`)),
  ];
}

/** Every export, member, option, choice, code and flag, a line each. */
export function describeSurface(folder, known) {
  const root = resolve(folder);
  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const values = Object.keys(exports)
    .filter((path) => exports[path].types)
    .flatMap((path) => {
      const entry = `rowcast${path.slice(1)}`;
      const script = `console.log(Object.keys(require('${entry}')).join())`;
      const names = execFileSync(process.execPath, ['-e', script], { cwd: root, encoding: 'utf8' });
      return names
        .trim()
        .split(',')
        .map((name) => `value ${entry} ${name}`);
    });
  return [
    ...new Set([
      ...values,
      ...describeTypes(root, exports, values, known),
      ...describeCommands(join(root, bin.rowcast)),
    ]),
  ].sort();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(describeSurface(process.argv[2]).join('\n'));
