import Module from 'node:module';
import { isPrivateSocket } from '../shared/index.js';
import type { PgConnection } from './driver.js';

const KNOWN_MAJOR = '8';
const CONNECTION_FILE = /[\\/]lib[\\/]connection\.js$/;
const known = new WeakMap<object, boolean>();

/** A client does not say its version, so its class is looked for among the loaded files. A bundle has none. */
function isKnownVersion(Connection: object): boolean {
  const loaded = (Module as { _cache?: NodeJS.Dict<NodeJS.Module> })._cache ?? {};
  const file = Object.keys(loaded).find((path) => CONNECTION_FILE.test(path) && loaded[path]?.exports === Connection);
  try {
    return !file || Module.createRequire(file)('../package.json').version.split('.')[0] === KNOWN_MAJOR;
  } catch {
    return false;
  }
}

/** Whether rows can be taken off the socket, which must be Node's own and be read by nobody but a `pg` that we know. */
export function canTap({ stream, constructor: Connection }: PgConnection): boolean {
  if (!isPrivateSocket(stream)) return false;
  if (!known.has(Connection)) known.set(Connection, isKnownVersion(Connection));
  return known.get(Connection) === true;
}
