import { codesOf } from '../../../packages/core/index.js';
import { columnsByKey, type Engine, type Relation } from '../shared/index.js';
import {
  askAfterPlanning,
  begin,
  exportSnapshot,
  joinSnapshot,
  LOCK_NOT_AVAILABLE,
  LOCKED,
  replacedRelations,
} from './snapshot.js';

const SCHEMAS = `select nspname from pg_catalog.pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema'`;

const RELATIONS = `
  select n.nspname, c.relname, c.oid::text, c.relkind::text, i.inhparent::text, c.relispopulated::text,
    pg_catalog.has_table_privilege(c.oid, 'select')::text
  from pg_catalog.pg_class c
  join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  left join pg_catalog.pg_inherits i on c.relispartition and i.inhrelid = c.oid
  where c.relkind in ('r', 'p', 'f', 'v', 'm') and n.nspname in (${SCHEMAS})`;

const COLUMNS = `
  select attrelid::text, attname, pg_catalog.format_type(atttypid, atttypmod), attgenerated::text
  from pg_catalog.pg_attribute
  where attrelid = any($1::oid[]) and attnum > 0 and not attisdropped
  order by attnum`;

const LOCKED_RELATIONS = `${RELATIONS} and c.oid in (${LOCKED}) and pg_catalog.has_schema_privilege(n.oid, 'usage')`;

/** A partitioned table cannot be read without its partitions, nor an unlogged table on a replica. */
const UNLOGGED_ON_REPLICA = `
  select c.oid::text, coalesce(above.relid::oid, c.oid)::text
  from pg_catalog.pg_class c left join pg_catalog.pg_partition_ancestors(c.oid) above on true
  where c.relkind = 'r' and c.relpersistence = 'u' and pg_catalog.pg_is_in_recovery()`;

function toRelation([schema, name, id, kind, parent, populated, readable]: string[]): Relation {
  return {
    schema,
    name,
    id: Number(id),
    kind: kind === 'v' || kind === 'm' ? 'view' : 'table',
    parent: parent ? Number(parent) : undefined,
    only: kind === 'r' || kind === 'f',
    lockable: (kind === 'r' || kind === 'p' || kind === 'v') && readable === 'true',
    foreign: kind === 'f',
    unreadable: populated === 'true' ? undefined : 'it is a materialized view that has not been populated',
    outsideSnapshot: kind === 'f' ? 'is a foreign table' : undefined,
  };
}

export const engine: Engine = {
  async catalog(session) {
    const [[database, defaultSchema, timeZone]] = await session.rows(
      `select current_database(), coalesce(current_schema(), 'public'), current_setting('TimeZone')`,
    );
    const schemas = (await session.rows(SCHEMAS)).flat();
    const relations = (await session.rows(RELATIONS)).map(toRelation);
    const byId = new Map(relations.map((relation) => [String(relation.id), relation]));
    for (const [unlogged, id] of await session.rows(UNLOGGED_ON_REPLICA)) {
      const relation = byId.get(id);
      const what = id === unlogged ? 'is unlogged' : 'has an unlogged partition';
      if (relation) relation.unreadable = `it ${what}, which only the primary server can read`;
    }
    return { database, dialect: 'postgres', timeZone, defaultSchema, schemas, usualSchemas: schemas, relations };
  },

  async columns(session, relations) {
    const ids = relations.map((relation) => String(relation.id));
    const rows = await session.rows(COLUMNS, [`{${ids.join(',')}}`]);
    return columnsByKey(
      ids,
      rows.map(([id, name, type, generated]) => [id, { name, type, generated: generated !== '' }]),
    );
  },

  async sources(session, statement, mode) {
    return (await askAfterPlanning(session, statement, mode, LOCKED_RELATIONS)).map(toRelation);
  },

  begin,

  // A query locks every index of its tables, and the server has room for only some thousands of locks.
  reading: {
    start: (session) => session.execute('savepoint rowcast_task'),
    replaced: replacedRelations,
    end: (session) => session.execute('rollback to savepoint rowcast_task; release savepoint rowcast_task'),
  },

  sharing: {
    share: exportSnapshot,
    join: joinSnapshot,
    isLockedOut: (error) => codesOf(error).includes(LOCK_NOT_AVAILABLE),
  },
};
