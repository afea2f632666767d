import { isRecord, RowcastError, toRowcastError } from '../../../packages/core/index.js';
import type { ResponseHook, Row } from '../../hooks/index.js';
import { driverZone } from '../shared/index.js';
import { isCamelCase } from './camel-case.js';
import type { KyselyBuilder } from './driver.js';
import type { Plugins } from './plugins.js';

/** Passes each batch through the plugins, as the result of the query. */
export function pluginHook(
  { active, queryId }: Plugins,
  builder: KyselyBuilder | undefined,
  timezone: unknown,
): ResponseHook {
  let calls = 0;
  const renamers = active.filter(isCamelCase);
  return {
    offsetAt: driverZone(timezone),
    emptyColumns: (columns) =>
      columns.map((column) => ({
        ...column,
        name: renamers.reduce((name, plugin) => plugin.camelCase(name), column.name),
      })),
    async run(rows) {
      let result: unknown = { rows: [...rows] };
      try {
        // A plugin may note what to mask when it sees the query, and forget it after one result.
        if (calls++ > 0) builder?.compile();
        for (const plugin of active)
          result = await plugin.transformResult({ result: result as { rows: Row[] }, queryId });
      } catch (error) {
        throw toRowcastError(error, 'CALLBACK_FAILED', "A Kysely plugin's transformResult failed");
      }
      if (isRecord(result) && Array.isArray(result.rows) && result.rows.every(isRecord)) return result.rows;
      throw new RowcastError(
        'CALLBACK_FAILED',
        "A Kysely plugin's transformResult must return a result with an array of rows.",
      );
    },
  };
}
