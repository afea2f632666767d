import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { Document } from 'yaml';
import {
  type ErrorCode,
  hidePasswords,
  isRecord,
  loadPackage,
  messageOf,
  RowcastError,
  redactUrl,
  toRowcastError,
} from '../../core/index.js';
import { type Fault, faultText, type Path } from '../validation.js';

/** A YAML or JSON file that has been parsed. */
export interface SettingsFile {
  content: unknown;
  /** Throws one error, which gives the file, line and column of each fault. */
  refuse(faults: readonly Fault[], textOf?: (fault: Fault) => string): never;
  /** Resolves a path from the file's folder, and `~` as the home folder. `at` is the key that holds the path. */
  beside(path: string, at: Path): string;
}

/** Where the path's last key stands, or else the nearest thing around it. */
function offsetOf(yaml: typeof import('yaml'), document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    if (yaml.isAlias(node)) node = node.resolve(document);
    const pair = yaml.isMap(node) && node.items.find((item) => String(item.key) === String(key));
    node = pair ? pair.value : yaml.isSeq(node) && node.items[Number(key)];
    const mark = pair ? pair.key : node;
    if (yaml.isNode(mark) && mark.range) offset = mark.range[0];
  }
  return offset;
}

/** Keys that start with `x-` are the user's own, to hold YAML anchors. */
function withoutExtensions(content: unknown): unknown {
  if (!isRecord(content)) return content;
  return Object.fromEntries(Object.entries(content).filter(([key]) => !key.startsWith('x-')));
}

/** `what` names the file in an error, and `hide` takes secrets out of one. */
export async function readSettingsFile(
  file: string,
  what: string,
  code: ErrorCode,
  hide = (text: string): string => text,
): Promise<SettingsFile> {
  const yaml = await loadPackage('yaml', () => import('yaml'));
  const source = await readFile(file, 'utf8').catch((error: unknown) => {
    // A database's URL may have been given in the file's place.
    const cause = redactUrl(file) === file ? error : hidePasswords(messageOf(error), file);
    throw toRowcastError(cause, code, `Could not read the ${what}`);
  });
  const lineCounter = new yaml.LineCounter();
  // The pretty errors quote the lines around a fault, and these may hold a password.
  const document = yaml.parseDocument(source, { lineCounter, merge: true, prettyErrors: false, logLevel: 'error' });
  function refuse(problems: readonly [offset: number, text: string][]): never {
    const lines = problems
      .toSorted(([a], [b]) => a - b)
      .map(([offset, text]) => {
        const { line, col } = lineCounter.linePos(offset);
        return `${file}:${line}:${col}: ${hide(text)}`;
      });
    throw new RowcastError(code, lines.join('\n'));
  }
  const refuseFaults = (
    faults: readonly Fault[],
    textOf = (fault: Fault): string => faultText(fault, 'The file'),
  ): never => refuse(faults.map((fault) => [offsetOf(yaml, document, fault.path), textOf(fault)]));

  if (document.errors.length > 0) refuse([[document.errors[0].pos[0], `${document.errors[0].message}.`]]);
  yaml.visit(document, {
    Alias(_key, alias) {
      const text = `There is no anchor &${alias.source}. Put quotes around a pattern that starts with *.`;
      if (!alias.resolve(document)) refuse([[alias.range?.[0] ?? 0, text]]);
    },
  });

  function beside(path: string, at: Path): string {
    if (/^~[^/\\]+[/\\]/.test(path)) {
      refuseFaults([{ path: at, message: "starts with another user's home folder. Write that path out in full" }]);
    }
    if (/^[a-z][\w+.-]+:/i.test(path))
      return path.replace(/^(sqlite3?:(?:\/\/)?)~(?=\/)/i, (_all, scheme) => scheme + homedir());
    return resolve(
      dirname(file),
      path.replace(/^~(?=$|[/\\])/, () => homedir()),
    );
  }
  return { content: withoutExtensions(document.toJS({ maxAliasCount: 10_000 })), refuse: refuseFaults, beside };
}
