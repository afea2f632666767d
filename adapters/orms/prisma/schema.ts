import { RowcastError } from '../../../packages/core/index.js';

export interface Field {
  name: string;
  /** A scalar type, an enum or a model. */
  type: string;
  list: boolean;
  optional: boolean;
  /** From `@db.Decimal(12, 2)`: `Decimal`, and its numbers. */
  native?: string;
  sizes: number[];
}

export interface Table {
  name: string;
  fields: Map<string, Field>;
  /** Fields that are never null and tell all rows apart. A view may have none. */
  key: string[];
}

export type Schema = ReadonlyMap<string, Table>;

function parseTable(name: string, body: string): Table {
  const fields = new Map<string, Field>();
  const keys: string[][] = [];
  for (const line of body.split('\n')) {
    const [, field, type, suffix, rest] = /^\s*([^\s@]+)\s+([^\s[?(]+)(\[\]|\?)?(.*)/.exec(line) ?? [];
    const [, kind, list] = /^\s*@@(id|unique)\s*\(.*?\[(.*?)\]/.exec(line) ?? [];
    if (kind) keys[kind === 'id' ? 'unshift' : 'push'](list.replace(/\(.*?\)/g, '').match(/[^\s,]+/g) ?? []);
    if (!field || type === 'Unsupported' || /@ignore\b/.test(rest)) continue;
    const [, native, sizes = ''] = /@\w+\.(\w+)(?:\((.*?)\))?/.exec(rest) ?? [];
    const numbers = (sizes.match(/\d+/g) ?? []).map(Number);
    fields.set(field, { name: field, type, list: suffix === '[]', optional: suffix === '?', native, sizes: numbers });
    if (/@id\b/.test(rest)) keys.unshift([field]);
    else if (/@unique\b/.test(rest)) keys.push([field]);
  }
  return { name, fields, key: keys.find((key) => key.every((part) => fields.get(part)?.optional === false)) ?? [] };
}

/** The client's own data model leaves out keys and native types, so they are read from the schema that it carries. */
export function parseSchema(text: string | undefined): Schema {
  if (!text) {
    const message =
      'This Prisma client does not include its schema. Use Prisma 6, or give pages of findMany to exportRows.';
    throw new RowcastError('UNSUPPORTED_DRIVER', message);
  }
  const bare = text.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g, '');
  const blocks = bare.matchAll(/^\s*(?:model|view)\s+(\S+)\s*\{([^}]*)\}/gm);
  return new Map(Array.from(blocks, ([, name, body]) => [name, parseTable(name, body)]));
}
