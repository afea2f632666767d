import type { ForeignKey, LoadTable, Session } from '../shared/index.js';

/** The loaded tables and their partitions, each with the id of the table that its rows are loaded through. */
const MEMBERS = `with member(id, root) as (
  select root, root from unnest($1::oid[]) root
  union select relid::oid, root from unnest($1::oid[]) root, pg_catalog.pg_partition_tree(root))`;

const columnNames = (table: string, numbers: string): string => `(
  select json_agg(attname order by place)::text from unnest(${numbers}) with ordinality key(number, place)
  join pg_catalog.pg_attribute on attrelid = ${table} and attnum = number)`;

/** A partition's copy of a key is left out where its original is listed. */
const KEYS = `${MEMBERS}, touching as (
    select k.*, own.root as child_root, other.root as parent_root from pg_catalog.pg_constraint k
    left join member own on own.id = k.conrelid left join member other on other.id = k.confrelid
    where k.contype = 'f' and (own.id is not null or other.id is not null))
  select k.conname, k.child_root::text, k.parent_root::text, k.condeferrable::text,
    (k.conparentid = 0 and pg_catalog.pg_has_role(c.relowner, 'usage'))::text,
    c.relname, p.relname, ${columnNames('k.conrelid', 'k.conkey')}, ${columnNames('k.confrelid', 'k.confkey')},
    case c.relkind when 'p' then '' else 'only ' end || c.oid::regclass::text,
    case p.relkind when 'p' then '' else 'only ' end || p.oid::regclass::text
  from touching k join pg_catalog.pg_class c on c.oid = k.conrelid join pg_catalog.pg_class p on p.oid = k.confrelid
  where k.conparentid not in (select oid from touching) order by k.oid`;

/** The bits of `tgtype` are 1 for each row, 4 for insert, 8 for delete and 32 for truncate. */
const TRIGGERS = `${MEMBERS}
  select t.tgname, m.root::text, c.oid::regclass::text, t.tgenabled::text, (t.tgtype & 4 > 0)::text,
    (t.tgtype & 40 > 0)::text, pg_catalog.pg_has_role(c.relowner, 'usage')::text
  from member m join pg_catalog.pg_class c on c.oid = m.id join pg_catalog.pg_trigger t on t.tgrelid = m.id
  where (not t.tgisinternal or t.tgconstraint = 0) and t.tgenabled <> 'D' and t.tgtype & 44 > 0
    and not (c.relkind = 'p' and t.tgtype & 1 = 1)`;

/** Sequences that a column owns, and those that its default draws from. */
const SEQUENCES = `with used(sequence, relation, number) as (
    select objid, refobjid, refobjsubid from pg_catalog.pg_depend
    where classid = 'pg_catalog.pg_class'::regclass and refclassid = classid and deptype in ('a', 'i')
    union select refobjid, adrelid, adnum from pg_catalog.pg_depend join pg_catalog.pg_attrdef d on d.oid = objid
    where classid = 'pg_catalog.pg_attrdef'::regclass and refclassid = 'pg_catalog.pg_class'::regclass)
  select s.seqrelid::regclass::text, s.seqrelid::text, relation::text, a.attname, (s.seqincrement > 0)::text,
    (t.typcategory = 'N')::text,
    (pg_catalog.has_sequence_privilege(s.seqrelid, 'update') and pg_catalog.has_sequence_privilege(s.seqrelid, 'select'))::text
  from used join pg_catalog.pg_sequence s on s.seqrelid = sequence
  join pg_catalog.pg_attribute a on a.attrelid = relation and a.attnum = number
  join pg_catalog.pg_type t on t.oid = a.atttypid
  where relation = any($1::oid[])`;

export interface PgKey extends ForeignKey {
  /** The loaded tables at its two ends. One may be absent. */
  from?: LoadTable;
  to?: LoadTable;
  deferrable: boolean;
  alterable: boolean;
  childSql: string;
  parentSql: string;
}

export interface Trigger {
  name: string;
  table: LoadTable;
  /** The table or partition that has it. */
  tableSql: string;
  /** `tgenabled`: O as usual, R only as a replica, A always. */
  mode: string;
  onInsert: boolean;
  onDelete: boolean;
  alterable: boolean;
}

export interface Sequence {
  sql: string;
  id: string;
  table: LoadTable;
  column: string;
  ascending: boolean;
  numeric: boolean;
  settable: boolean;
}

export async function readLoadCatalog(
  session: Session,
  tables: readonly LoadTable[],
): Promise<{ keys: PgKey[]; triggers: Trigger[]; sequences: Sequence[] }> {
  const byId = Object.fromEntries(tables.map((table) => [String(table.id), table]));
  const ask = (sql: string): Promise<string[][]> => session.rows(sql, [`{${Object.keys(byId)}}`]);
  const keys = (await ask(KEYS)).map(
    ([name, from, to, deferrable, alterable, child, parent, own, other, childSql, parentSql]): PgKey => ({
      name,
      from: byId[from],
      to: byId[to],
      deferrable: deferrable === 'true',
      alterable: alterable === 'true',
      child: { name: child },
      parent: { name: parent },
      pairs: (JSON.parse(own) as string[]).map((column, index) => [column, JSON.parse(other)[index]]),
      childSql,
      parentSql,
    }),
  );
  const triggers = (await ask(TRIGGERS)).map(([name, root, tableSql, mode, ...flags]): Trigger => {
    const [onInsert, onDelete, alterable] = flags.map((flag) => flag === 'true');
    return { name, table: byId[root], tableSql, mode, onInsert, onDelete, alterable };
  });
  const sequences = (await ask(SEQUENCES)).map(([sql, id, table, column, ...flags]): Sequence => {
    const [ascending, numeric, settable] = flags.map((flag) => flag === 'true');
    return { sql, id, table: byId[table], column, ascending, numeric, settable };
  });
  return { keys, triggers, sequences };
}
