import { sql as drizzleSql } from 'drizzle-orm';
import * as mysqlCore from 'drizzle-orm/mysql-core';
import * as pgCore from 'drizzle-orm/pg-core';
import * as sqliteCore from 'drizzle-orm/sqlite-core';
import { CamelCasePlugin, sql } from 'kysely';
import { Model } from 'objection';
import { DataTypes, Model as SequelizeModel } from 'sequelize';
import {
  AfterLoad,
  ChildEntity,
  Column,
  Entity,
  JoinColumn,
  ManyToOne,
  PrimaryColumn,
  TableInheritance,
} from 'typeorm';
import type { TestDatabase } from '../../support/databases.js';
import { openSequelize, withDrizzle, withKysely, withTypeorm } from './clients.js';

export const CARD = '1111222233334444';
export const MASKED = '****4444';
const mask = (card: string) => `****${card.slice(-4)}`;
const maskRow = (row) => ({ ...row, card: mask(row.card) });
const maskInPlace = (row) => void Object.assign(row, { card: mask(row.card) });
const hide = ({ card, ...row }) => row;

/** For each way in which an application masks or hides `holders.card`, the data to export. A name says which it does. */
export type Ways = Record<string, () => object>;

export const resultPlugin = (change) => ({
  transformQuery: ({ node }) => node,
  transformResult: async ({ result }) => ({ ...result, rows: await change(result.rows) }),
});

function knexWays(db: TestDatabase): Ways {
  const hooked = (change) =>
    db.open({ postProcessResponse: (rows) => (Array.isArray(rows) ? rows.map(change) : rows) });
  return {
    'postProcessResponse masks': () => hooked(maskRow)('holders'),
    'postProcessResponse hides': () => hooked(hide)('holders'),
    'a client class masks': () => {
      class Client extends db.knex.client.constructor {
        postProcessResponse(rows) {
          return rows.map(maskRow);
        }
      }
      return db.open({ client: Client })('holders');
    },
  };
}

function objectionWays({ knex }: TestDatabase): Ways {
  class Holder extends Model {
    static tableName = 'holders';
  }
  const query = (members: object, statics = {}) => {
    const model = Object.assign(class extends Holder {}, statics);
    Object.defineProperties(model.prototype, Object.getOwnPropertyDescriptors(members));
    return model.query(knex);
  };
  return {
    '$afterFind masks': () =>
      query({
        $afterFind() {
          maskInPlace(this);
        },
      }),
    '$formatJson hides': () => query({ $formatJson: hide }),
    '$parseDatabaseJson masks': () => query({ $parseDatabaseJson: maskRow }),
    'afterFind masks': () => query({}, { afterFind: ({ result }) => result.forEach(maskInPlace) }),
    'a setter masks': () =>
      query({
        set card(value) {
          Object.defineProperty(this, 'card', { value: mask(value), enumerable: true });
        },
      }),
  };
}

function kyselyWays(db: TestDatabase): Ways {
  const orm = withKysely(db);
  const using = (...plugins) => plugins.reduce((kysely, plugin) => kysely.withPlugin(plugin), orm.current.kysely);
  const all = (kysely) => ({ client: orm.current.client, query: kysely.selectFrom('holders').selectAll() });
  const masking = resultPlugin((rows) => rows.map(maskRow));
  class Subclass extends CamelCasePlugin {
    mapRow(row) {
      return maskRow(row);
    }
  }
  return {
    'a plugin masks': () => all(using(masking)),
    'a plugin hides': () => all(using(resultPlugin((rows) => rows.map(hide)))),
    "the query's own plugin masks": () => ({ ...all(using()), query: all(using()).query.withPlugin(masking) }),
    'a plugin after CamelCasePlugin masks': () => all(using(new CamelCasePlugin(), masking)),
    'a subclass of CamelCasePlugin masks': () => all(using(new Subclass())),
    'a plugin masks raw SQL': () => {
      const kysely = using(masking);
      return { client: orm.current.client, query: sql`select * from holders`.compile(kysely), db: kysely };
    },
  };
}

function drizzleWays(db: TestDatabase): Ways {
  const orm = withDrizzle(db);
  const core = { postgres: pgCore, mysql: mysqlCore, sqlite: sqliteCore }[db.dialect];
  const table = core.pgTable ?? core.mysqlTable ?? core.sqliteTable;
  const masked = core.customType({ dataType: () => 'text', fromDriver: mask });
  const holders = table('holders', { born: core.text('born'), card: masked('card') });
  const select = (card) => orm.current.select({ born: holders.born, card }).from(holders);
  const ways: Ways = {
    'a custom type masks': () => select(holders.card),
    'mapWith masks': () => select(drizzleSql`card`.mapWith(mask)),
    'a custom type in a subquery masks': () => orm.current.select().from(select(holders.card).as('inner')),
  };
  if (db.dialect !== 'postgres') return ways;
  const { one, two } = table('arrays', { one: masked('one').array(), two: masked('two').array().array() });
  return {
    ...ways,
    'a custom type in an array masks': () => select(drizzleSql`array[card]`.mapWith(one)),
    'a custom type in a nested array masks': () => select(drizzleSql`array[array[card]]`.mapWith(two)),
  };
}

function sequelizeWays(db: TestDatabase): Ways {
  if (db.dialect === 'sqlite') return {};
  const sequelize = openSequelize(db);
  const global = openSequelize(db, { hooks: { afterFind: (rows) => rows.forEach(maskInPlace) } });
  const define = (card = {}, options = {}, members = {}) =>
    class extends Object.assign(class extends SequelizeModel {}, members) {}.init(
      { born: DataTypes.DATEONLY, card: { type: DataTypes.TEXT, ...card } },
      { sequelize, modelName: 'holder', ...options },
    );
  function get() {
    return mask(this.getDataValue('card'));
  }
  function hiding() {
    const model = define();
    model.prototype.toJSON = function () {
      return hide(this.get());
    };
    return model;
  }
  function including(include, association = 'belongsTo', options = {}) {
    const model = sequelize.define('payment', {}, options);
    if (association === 'belongsTo') model.belongsTo(include);
    else model.hasMany(include, { foreignKey: 'id' });
    return { model, options: { include } };
  }
  const hooks = { afterFind: (rows) => rows.forEach(maskInPlace) };
  return {
    'a getter masks': () => define({ get }),
    'getterMethods masks': () => define({}, { getterMethods: { card: get } }),
    'toJSON hides': hiding,
    'afterFind masks': () => define({}, { hooks }),
    'afterFind masks raw rows': () => ({ model: define({}, { hooks }), options: { raw: true } }),
    'a global afterFind masks': () => define({}, { sequelize: global }),
    'a scope hides': () => define({}, { defaultScope: { attributes: { exclude: ['card'] } } }),
    "the model's own findAll masks": () =>
      define(
        {},
        {},
        {
          async findAll(options) {
            return (await SequelizeModel.findAll.call(this, options)).map((found) => maskRow(found.get()));
          },
        },
      ),
    'the getter of an included model masks': () => including(define({ get })),
    'the getter of included children masks': () => including(define({ get }), 'hasMany'),
    'a getter for an include hides': () =>
      including(define(), 'belongsTo', {
        setterMethods: { holder() {} },
        getterMethods: {
          holder() {
            return hide(this.dataValues.holder.get());
          },
        },
      }),
    'toJSON of an included model hides': () => including(hiding()),
  };
}

/** Applies TypeORM's decorators, which the tests are not compiled for. */
export function entity(target, table: string, columns: Record<string, object>) {
  Entity(table, { synchronize: false })(target);
  PrimaryColumn({ type: 'int' })(target.prototype, 'id');
  for (const [name, options] of Object.entries(columns)) Column(options)(target.prototype, name);
  return target;
}

function typeormWays(db: TestDatabase): Ways {
  const born = { type: 'date' };
  const holder = (target, card = {}) => entity(target, 'holders', { born, card: { type: 'text', ...card } });
  const listening = () => {
    class Listening {
      conceal() {
        maskInPlace(this);
      }
    }
    AfterLoad()(Listening.prototype, 'conceal');
    return Listening;
  };
  const Listened = holder(class Listened extends listening() {});
  const Subscribed = holder(class Subscribed {});
  const Transformed = holder(class Transformed {}, { transformer: { from: mask, to: String } });
  const Unselected = holder(class Unselected {}, { select: false });
  const Serialised = holder(
    class Serialised {
      toJSON() {
        return hide(this);
      }
    },
  );
  const Accessed = holder(
    class Accessed {
      get card() {
        return mask(this._card);
      }
      set card(value) {
        this._card = value;
      }
    },
  );
  const Details = listening();
  Column({ type: 'text' })(Details.prototype, 'card');
  const Embedding = entity(class Embedding {}, 'holders', { born });
  Column(() => Details, { prefix: false })(Embedding.prototype, 'details');
  class Hiding {
    toJSON() {
      return hide(this);
    }
  }
  Column({ type: 'text' })(Hiding.prototype, 'card');
  const Enclosing = entity(class Enclosing {}, 'holders', { born });
  Column(() => Hiding, { prefix: false })(Enclosing.prototype, 'details');
  const Base = holder(class Base {});
  TableInheritance({ column: { type: 'varchar', name: 'kind' } })(Base);
  class Private extends Base {
    conceal() {
      maskInPlace(this);
    }
  }
  ChildEntity('private')(Private);
  AfterLoad()(Private.prototype, 'conceal');
  const Payment = entity(class Payment {}, 'payments', {});
  for (const [name, lazy] of [
    ['holder', false],
    ['later', true],
  ]) {
    ManyToOne(() => Listened, { lazy })(Payment.prototype, name);
    JoinColumn({ name: 'holder_id' })(Payment.prototype, name);
  }
  const orm = withTypeorm(db, [
    Listened,
    Subscribed,
    Transformed,
    Unselected,
    Serialised,
    Accessed,
    Embedding,
    Enclosing,
    Base,
    Private,
    Payment,
  ]);
  const from = (target) => orm.current.createQueryBuilder(target, 'h');
  return {
    'a listener masks': () => from(Listened),
    'a listener masks a column with an alias': () =>
      from(Listened).select('h.born', 'born').addSelect('h.card', 'number'),
    'a subscriber masks': () => {
      orm.current.subscribers.push({
        listenTo: () => Subscribed,
        afterLoad: async (found) => maskInPlace(await found),
      });
      return from(Subscribed);
    },
    'a transformer masks': () => from(Transformed),
    'select: false hides': () => from(Unselected),
    'toJSON hides': () => from(Serialised),
    'an accessor masks': () => from(Accessed),
    'the listener of an embedded entity masks': () => from(Embedding),
    'toJSON of an embedded entity hides': () => from(Enclosing),
    'the listener of a subclass masks': () => from(Base),
    'the listener of a joined entity masks': () => from(Payment).innerJoinAndSelect('h.holder', 'j'),
    'the listener of a lazy relation masks': () => from(Payment).innerJoinAndSelect('h.later', 'j'),
    'the listener of a join that is selected alone masks': () => from(Payment).innerJoin('h.holder', 'j').select('j'),
  };
}

/** By the name of the adapter's folder. */
export const WAYS = {
  drizzle: drizzleWays,
  knex: knexWays,
  kysely: kyselyWays,
  objection: objectionWays,
  sequelize: sequelizeWays,
  typeorm: typeormWays,
};
