import { isRecord } from '../../../packages/core/index.js';
import type { Row } from '../../hooks/index.js';

/** The arguments of `findMany`, or of a relation inside them. */
export interface Args {
  select?: Record<string, unknown> | null;
  include?: Record<string, unknown> | null;
  omit?: Record<string, unknown> | null;
  where?: object;
  orderBy?: object | object[];
  cursor?: object;
  distinct?: unknown;
  skip?: number;
  take?: number;
}

/** The slice of Prisma that is used. */
export interface Model {
  $name: string;
  $parent: Client;
  findRaw(): PromiseLike<unknown>;
  findMany(args: Args): PromiseLike<Row[]>;
}

export interface Client {
  _originalClient: Client;
  _appliedParent: Client;
  _activeProvider: string;
  _engineConfig: { inlineSchema?: string };
  _globalOmit?: Record<string, Record<string, boolean> | undefined>;
  _extensions: {
    isEmpty(): boolean;
    append(extension: object): object;
    getAllComputedFields(model: string): Record<string, unknown> | undefined;
  };
  _request(request: { transaction?: object }): Promise<unknown>;
  _createItxClient(transaction: object): Client;
  $transaction(work: (client: Client) => Promise<void>, options: object): Promise<void>;
}

export function isPrismaModel(model: unknown): model is Model {
  return isRecord(model) && typeof model.findMany === 'function' && typeof model.$name === 'string';
}

/** A model's name as a property of the client. */
export const propertyOf = (model: string): string => model[0].toLowerCase() + model.slice(1);
