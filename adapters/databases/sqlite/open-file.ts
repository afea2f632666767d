import { codesOf, loadPackage, notInstalled } from '../../../packages/core/index.js';
import type { Connection } from '../shared/index.js';
import type { NodeDatabase } from './driver.js';

/** The codes of a `better-sqlite3` that is not installed, or was built for another Node. */
const UNUSABLE: readonly unknown[] = ['MISSING_PACKAGE', 'ERR_DLOPEN_FAILED'];
/** How long to wait for a writer's lock. It is `better-sqlite3`'s default. */
const BUSY_MS = 5000;
/** SQLite looks at the file only when it is first asked something. */
const PROBE = 'pragma schema_version';

type NodeConstructor = new (path: string, options: object) => NodeDatabase;

function probed(client: { exec(sql: string): unknown }, close: () => void): Connection {
  try {
    client.exec(PROBE);
  } catch (error) {
    close();
    throw error;
  }
  return { client, close: async () => close() };
}

async function openBetter(path: string, writable: boolean): Promise<Connection> {
  const { default: Database } = await loadPackage('better-sqlite3', () =>
    import('better-sqlite3').catch(notInstalled('better-sqlite3', 'Before Node 22.16, SQLite')),
  );
  const client = new Database(path, { readonly: !writable, fileMustExist: true });
  // Without unsafe mode, the driver refuses to close while a cursor is open.
  return probed(client, () => client.open && client.unsafeMode().close());
}

/** Node's own driver, if it is recent enough. It is not imported, since bundlers and Node 20 do not know it. */
function nodeDatabase(): NodeConstructor | undefined {
  const { DatabaseSync, StatementSync } = Object(process.getBuiltinModule?.('node:sqlite'));
  return StatementSync?.prototype.setReturnArrays ? DatabaseSync : undefined;
}

function openNode(Database: NodeConstructor, path: string, writable: boolean): Connection {
  const client = new Database(path, { readOnly: !writable, timeout: BUSY_MS });
  // A session knows this by better-sqlite3's name.
  Object.defineProperty(client, 'inTransaction', { get: () => client.isOpen && client.isTransaction });
  return probed(client, () => client.isOpen && client.close());
}

/** Opens a file in this process, with whichever synchronous driver there is. */
export async function openFile(path: string, writable: boolean): Promise<Connection> {
  try {
    return await openBetter(path, writable);
  } catch (error) {
    const builtIn = codesOf(error).some((code) => UNUSABLE.includes(code)) && nodeDatabase();
    if (builtIn) return openNode(builtIn, path, writable);
    throw error;
  }
}
