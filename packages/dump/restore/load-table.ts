import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { type Fields, type LoadTable, refusal } from '../../../adapters/databases/shared/index.js';
import { RowcastError, toRowcastError } from '../../core/index.js';
import type { Store } from '../store/index.js';
import type { Match } from './match-tables.js';
import { parsePlainCsv, spellPlainCsv } from './plain-csv.js';

type Chunks = AsyncIterable<Uint8Array>;

/** Gives a loader the rows of a table's file, and checks that it has loaded them all. */
export function loadTable(store: Store, gzip: boolean, match: Match, signal: AbortSignal): LoadTable {
  const { entry, relation, label, columns, places } = match;
  const isWhole = places.length === entry.columns.length;

  async function* content(stored: Chunks): Chunks {
    try {
      for await (const chunk of gzip ? pipeline(stored, createGunzip({ chunkSize: 65536 }), () => {}) : stored) {
        signal.throwIfAborted();
        yield chunk;
      }
    } catch (error) {
      throw toRowcastError(error, 'READ_FAILED', `${entry.file} cannot be read`);
    }
  }

  async function* rowsIn(chunks: Chunks): AsyncGenerator<Fields[]> {
    for await (const batch of parsePlainCsv(chunks)) {
      if (batch.some((fields) => fields.length !== entry.columns.length)) {
        throw new RowcastError(
          'DAMAGED_FILE',
          `A row of ${entry.file} does not have the manifest's ${entry.columns.length} columns.`,
        );
      }
      yield isWhole ? batch : batch.map((fields) => places.map((place) => fields[place]));
    }
  }

  async function read(consume: (chunks: Chunks) => Promise<number>): Promise<void> {
    // The store would report the database's error as its own.
    const outcome = await store.read(entry.file, (stored) =>
      consume(content(stored)).then(
        (rows) => ({ rows }),
        (error: unknown) => {
          (stored as { destroy?(): void }).destroy?.();
          return { error };
        },
      ),
    );
    if (!outcome) throw new RowcastError('READ_FAILED', `${entry.file} was removed during the restore.`);
    if ('error' in outcome) throw refusal(`${label} cannot be loaded`, outcome.error);
    if (outcome.rows === entry.rows) return;
    throw new RowcastError(
      'DATA_LOSS',
      `${outcome.rows} rows were loaded into ${label}, but the manifest lists ${entry.rows}. A trigger may have dropped some, or the file has changed.`,
    );
  }

  return {
    ...relation,
    label,
    columns,
    readRows: (consume) => read((chunks) => consume(rowsIn(chunks))),
    readCsv: (consume) => read((chunks) => consume(isWhole ? chunks : spellPlainCsv(rowsIn(chunks)))),
  };
}
