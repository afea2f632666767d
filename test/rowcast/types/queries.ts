import { eq, sql, sum } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import * as core from 'drizzle-orm/pg-core';
import type { Knex } from 'knex';
import { type ColumnType, type Generated, Kysely, PostgresDialect } from 'kysely';
import type { Pool } from 'pg';
import type { PrismaClient } from './client/index.js';

/** As pg gives the table's rows. */
export interface Thing {
  id: number;
  big: string | null;
  price: string | null;
  name: string | null;
  paid: boolean | null;
  seen: Date | null;
}

interface Tables {
  things: Omit<Thing, 'id' | 'seen'> & { id: Generated<number>; seen: ColumnType<Date | null, string, string> };
  Kind: { json: { a: number[] }; tags: string[]; bytes: Buffer; any: string; at: string };
}

const things = core.pgTable('things', {
  id: core.integer().primaryKey(),
  big: core.bigint({ mode: 'bigint' }),
  price: core.numeric(),
  name: core.text(),
  seen: core.timestamp({ mode: 'string', withTimezone: true }),
});
const kinds = core.pgTable('Kind', {
  id: core.integer().notNull(),
  json: core.jsonb().$type<{ a: number[] }>().notNull(),
});

/** Typed queries of the tables in Prisma's schema. */
export function queriesOf(pool: Pool, knex: Knex, prisma: PrismaClient) {
  const kysely = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  const db = drizzle(pool, { schema: { things } });
  const labelled = prisma.$extends({
    result: { holder: { label: { needs: { id: true }, compute: ({ id }) => `#${id}` } } },
  });
  return {
    knex: knex<Thing>('things').select('id', 'big', 'price', 'name', 'paid', 'seen'),
    kysely: { client: pool, query: kysely.selectFrom('things').select(['id', 'big', 'price as cost', 'seen']) },
    kyselyJson: { client: pool, query: kysely.selectFrom('Kind').select(['json', 'tags', 'bytes', 'any', 'at']) },
    drizzle: db.select().from(things),
    drizzleJoin: db.select().from(things).leftJoin(kinds, eq(things.id, kinds.id)),
    drizzleNested: db.select({ thing: { name: things.name }, twice: sql<string | null>`price * 2` }).from(things),
    drizzleParts: db
      .select({ things, sum: sum(kinds.id).as('sum') })
      .from(things)
      .crossJoin(kinds)
      .groupBy(things.id),
    drizzleFindMany: db.query.things.findMany({ columns: { id: true, price: true } }),
    drizzleReturning: db.update(kinds).set({ id: 1 }).returning(),
    prisma: prisma.thing,
    prismaSelect: { model: prisma.order, options: { select: { total: true, holder: { select: { born: true } } } } },
    prismaInclude: { model: prisma.holder, options: { omit: { card: true }, include: { _count: true } } },
    prismaJson: { model: prisma.kind, options: { omit: { at: true } } },
    prismaExtended: { model: labelled.holder },
  };
}

export type Queries = ReturnType<typeof queriesOf>;
