import { type ColumnBatch, VectorBuilder } from '../../../packages/table/index.js';
import type { KyselyPlugin } from './driver.js';

export interface CamelCasePlugin extends KyselyPlugin {
  opt: { maintainNestedObjectKeys?: boolean };
  camelCase(name: string): string;
}

/** Kysely's own class only renames, which needs no object for each row. A subclass may do anything. */
export function isCamelCase(plugin: KyselyPlugin): plugin is CamelCasePlugin {
  const isOwnClass = plugin.constructor?.name === 'CamelCasePlugin' && !Object.getPrototypeOf(plugin.constructor).name;
  return (
    isOwnClass && 'camelCase' in plugin && !['transformResult', 'mapRow'].some((name) => Object.hasOwn(plugin, name))
  );
}

const JSON_STRING = /("(?:[^"\\]|\\.)*")(\s*:)?/g;

/** Renames the keys inside JSON columns too. It works on the text, so numbers keep every digit. */
export async function* withCamelKeys(
  batches: AsyncIterable<ColumnBatch>,
  plugin: CamelCasePlugin,
): AsyncGenerator<ColumnBatch> {
  const rename = (all: string, text: string, colon?: string): string =>
    colon ? JSON.stringify(plugin.camelCase(JSON.parse(text))) + colon : all;
  for await (const batch of batches) {
    const vectors = batch.vectors.map((vector, index) => {
      const { type, nativeType = '' } = batch.columns[index];
      if (plugin.opt.maintainNestedObjectKeys || !/^jsonb?$/i.test(nativeType)) return vector;
      const { bytes, starts, ends } = vector;
      const builder = new VectorBuilder(type);
      for (let row = 0; row < batch.length; row++) {
        builder.value(
          starts[row] < 0 ? null : bytes.toString('utf8', starts[row], ends[row]).replace(JSON_STRING, rename),
        );
      }
      return builder.finish();
    });
    yield { ...batch, vectors };
  }
}
