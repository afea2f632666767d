import { isPlainObject, optionName, RowcastError } from '../../core/index.js';

type Methods = readonly (string | symbol)[];

/** Each thing with the sets of methods that give it away. One ordinary name, such as `query`, is never enough. */
const LIVE_OBJECTS: readonly (readonly [what: string, shapes: readonly Methods[]])[] = [
  [
    'a query builder',
    [['toSQL'], ['getSQL'], ['toOperationNode'], ['getQueryAndParameters'], ['toKnexQuery'], ['getQuery', 'exec']],
  ],
  [
    "an ORM's client",
    [
      ['selectFrom'],
      ['createQueryBuilder'],
      ['$queryRaw'],
      ['findMany'],
      ['query', 'transaction'],
      ['select', 'transaction'],
    ],
  ],
  [
    'a pool, a client or a connection',
    [
      ['query', 'end'],
      ['query', 'close'],
      ['query', 'release'],
      ['query', 'connect'],
      ['getConnection', 'end'],
      ['acquireConnection'],
      ['acquire', 'release'],
      ['prepare', 'exec'],
      ['prepare', 'run'],
      ['all', 'get', 'run'],
      ['execute', 'transaction'],
      ['sendCommand'],
      ['db', 'connect'],
      ['collection', 'command'],
      ['insertOne', 'find'],
      ['send', 'destroy'],
    ],
  ],
  ["a driver's result", [['addFields', 'parseRow']]],
  [
    'a stream or a cursor',
    [['pipe', 'on'], ['write', 'end', 'on'], ['getReader'], ['getWriter'], ['submit', 'read'], [Symbol.asyncIterator]],
  ],
];

const byClass = new WeakMap<object, string>();

function identify(value: object): string {
  const has = (method: string | symbol): boolean => typeof Reflect.get(value, method) === 'function';
  return LIVE_OBJECTS.find(([, shapes]) => shapes.some((methods) => methods.every(has)))?.[0] ?? '';
}

function liveKind(value: object): string {
  if (isPlainObject(value)) return identify(value);
  const prototype: object = Object.getPrototypeOf(value);
  const what = byClass.get(prototype) ?? identify(value);
  byClass.set(prototype, what);
  return what;
}

/** Throws for what reaches a database or a file, since its fields hold passwords. The message shows none of them. */
export function refuseLiveObject(value: object): void {
  const what = liveKind(value);
  if (!what) return;
  throw new RowcastError(
    'INVALID_VALUE',
    `The data holds ${what}, which is never written to a file, as it may contain a password. ` +
      `Take it out, or choose the other columns with ${optionName('select')}.`,
  );
}
