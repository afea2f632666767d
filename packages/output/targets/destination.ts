import { fileURLToPath } from 'node:url';
import { describeValue, invalidOption, isRecord, isUrl, toRowcastError } from '../../core/index.js';
import type { Cancellation } from '../cancellation.js';
import { type FastifyReplyLike, HttpTarget, isFastifyReply, isHttpResponse } from './http-target.js';
import { PathTarget } from './path-target.js';
import { type NodeWritable, StreamTarget } from './stream-target.js';
import type { Target } from './target.js';
import { WebTarget, type WebWritable } from './web-target.js';

/** A path or file URL, a Node or web writable stream, an HTTP response of Node or Express, or a Fastify reply. */
export type Destination = string | URL | NodeWritable | WebWritable | FastifyReplyLike;

/** The path of a destination that has one. */
export function destinationPath(destination: Destination): string | undefined {
  if (typeof destination === 'string' && !destination.startsWith('file://')) return destination;
  if (typeof destination !== 'string' && !isUrl(destination)) return undefined;
  try {
    return fileURLToPath(destination);
  } catch (error) {
    throw toRowcastError(error, 'INVALID_OPTION', `The destination, ${describeValue(destination)}, is no file URL`);
  }
}

export function createTarget(destination: Destination, cancellation: Cancellation): Target {
  const path = destinationPath(destination);
  if (path) return new PathTarget(path, cancellation);
  if (isRecord(destination)) {
    if (isFastifyReply(destination)) return new HttpTarget(destination.raw, cancellation, destination);
    if (isHttpResponse(destination)) return new HttpTarget(destination, cancellation);
    const has = (method: string): boolean => typeof Reflect.get(destination, method) === 'function';
    if (has('getWriter')) return new WebTarget(destination as WebWritable, cancellation);
    if (['write', 'end', 'on', 'pipe'].every(has)) return new StreamTarget(destination as NodeWritable, cancellation);
  }
  return invalidOption('The destination', 'a path, a writable stream or an HTTP response', destination);
}
