import { RowcastError, TimeZone } from '../../../packages/core/index.js';
import type { DuckdbConnection } from './driver.js';
import type { Zone } from './scalars.js';

/** Unlike `current_setting`, this does not make DuckDB fetch its ICU extension, without which there is no zone. */
const SETTING = "select value from duckdb_settings() where name = 'TimeZone'";

/** The zone in which DuckDB itself would show instants. One that Node does not know fails only a result that has some. */
export async function sessionZone(connection: DuckdbConnection): Promise<Zone | undefined> {
  const name = (await connection.runAndReadAll(SETTING)).getRows()[0]?.[0];
  // ICU has this name for a system zone that it does not know, and treats it as UTC.
  if (name === undefined || name === 'Etc/Unknown') return undefined;
  try {
    return new TimeZone(String(name));
  } catch (cause) {
    const message = `DuckDB's session is in the time zone ${name}, which Node does not know. Give the export a timeZone.`;
    return {
      offsetAt() {
        throw new RowcastError('UNSUPPORTED', message, { cause });
      },
    };
  }
}
