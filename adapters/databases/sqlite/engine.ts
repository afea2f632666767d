import { basename } from 'node:path';
import { type Engine, type Relation, type TableColumn, touch } from '../shared/index.js';

/** Values of `hidden` in `pragma table_xinfo`. */
const HIDDEN_IN_VIRTUAL_TABLE = '1';
const ORDINARY = '0';

export const engine: Engine = {
  async catalog(session) {
    const files = await session.rows(`select name, file from pragma_database_list where name <> 'temp' order by seq`);
    // Shadow tables are the insides of virtual tables, such as a full-text index.
    const rows = await session.rows(
      `select schema, name, type from pragma_table_list where type <> 'shadow' and substr(name, 1, 7) <> 'sqlite_'`,
    );
    return {
      database: basename(files[0][1]) || ':memory:',
      dialect: 'sqlite',
      defaultSchema: 'main',
      schemas: files.map(([name]) => name),
      usualSchemas: ['main'],
      relations: rows.map(
        ([schema, name, type]): Relation => ({
          schema,
          name,
          kind: type === 'view' ? 'view' : 'table',
          outsideSnapshot: schema === 'main' ? undefined : 'is in an attached file, which has a snapshot of its own',
        }),
      ),
    };
  },

  async columns(session, relations) {
    const lists: TableColumn[][] = [];
    for (const { schema, name: table } of relations) {
      const rows = await session.rows('select name, type, hidden from pragma_table_xinfo(?, ?)', [table, schema]);
      const shown = rows.filter(([, , hidden]) => hidden !== HIDDEN_IN_VIRTUAL_TABLE);
      lists.push(shown.map(([name, type, hidden]) => ({ name, type, generated: hidden !== ORDINARY })));
    }
    return lists;
  },

  async prepare(session) {
    const [[before]] = await session.rows('select query_only from pragma_query_only');
    session.undo.push(`pragma query_only = ${before}`);
    await session.execute('pragma query_only = 1');
  },

  async begin(session, relations) {
    // The snapshot starts with the first read of each file.
    await session.execute('begin; select count(*) from sqlite_master');
    await touch(
      session,
      relations.filter((relation) => relation.schema !== 'main'),
    );
    return [];
  },
};
