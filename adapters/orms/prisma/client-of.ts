import { RowcastError } from '../../../packages/core/index.js';
import type { Client, Model } from './driver.js';

export interface Owner {
  client: Client;
  /** The interactive transaction that the client belongs to, if any. */
  transaction?: object;
}

/**
 * A model's `$parent` is its client without the last extension. Only a request shows the client itself, so one is begun
 * and caught before anything sees it. All of that happens within this call.
 */
export function ownerOf(model: Model): Owner {
  const root = model.$parent._originalClient;
  const own = Object.getOwnPropertyDescriptor(root, '_request');
  let owner: Owner | undefined;
  root._request = async function (this: Client, { transaction }) {
    owner = { client: this, transaction };
  };
  try {
    model.findRaw().then(undefined, () => {});
  } finally {
    if (own) Object.defineProperty(root, '_request', own);
    else Reflect.deleteProperty(root, '_request');
  }
  if (owner) return owner;
  const message = 'rowcast cannot read the models of this Prisma client. Give pages of findMany to exportRows.';
  throw new RowcastError('UNSUPPORTED_DRIVER', message);
}

/** As `$extends` does, but also for the parents, which a model's own `findMany` calls, and also in a transaction. */
export function extendAll(client: Client, extension: object): Client {
  return Object.create(client._originalClient, {
    _extensions: { value: client._extensions.append(extension) },
    _appliedParent: { get: () => extendAll(client._appliedParent, extension), configurable: true },
  });
}
