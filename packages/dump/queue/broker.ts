import type * as Bull from 'bullmq';
import type { Redis } from 'ioredis';
import { within } from '../../../adapters/databases/shared/index.js';
import { loadPackage, messageOf, notInstalled, RowcastError, redactUrl } from '../../core/index.js';
import { unlessCancelled } from '../cancellation.js';
import { type JobSet, nextTime, type RedisSettings, type Reporter } from '../jobs/index.js';

const ERROR_PAUSE = 60_000;
const CONNECT_TIMEOUT = 10_000;

/** BullMQ's own parser treats daylight saving, and some patterns, in another way. */
const settings: Bull.AdvancedOptions = {
  repeatStrategy: (after, { pattern = '', tz = 'UTC' }) => nextTime(pattern, tz, after),
};

/** One connection to Redis, and the two queues on it. */
export interface Broker {
  bull: typeof Bull;
  runs: Bull.Queue;
  tables: Bull.Queue;
  options: { connection: Redis; prefix: string; settings: Bull.AdvancedOptions };
  onError(error: Error): void;
  close(): Promise<void>;
}

/** What the loops of one scheduler or worker share. */
export interface Crew {
  broker: Broker;
  set: JobSet;
  reporter: Reporter;
  signal: AbortSignal;
  /** When the service started, by the clock as it is set now. */
  startedAt(): number;
}

/** Fails if Redis cannot be reached now. Later, a lost connection is made again for as long as that takes. */
export async function openBroker({ url, prefix }: RedisSettings, report: (error: Error) => void): Promise<Broker> {
  const purpose = 'A job file with redis';
  const bull = await loadPackage('bullmq', () => import('bullmq').catch(notInstalled('bullmq', purpose)));
  const { Redis } = await loadPackage('ioredis', () => import('ioredis').catch(notInstalled('ioredis', purpose)));
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_TIMEOUT,
    disconnectTimeout: 250,
    // After a failover, an open connection leads to what is now a replica, and only a new one finds the primary.
    reconnectOnError: ({ message }) => /\b(?:READONLY|UNBLOCKED|MASTERDOWN)\b/.test(message),
  });
  let firstError: Error | undefined;
  redis.on('error', (error) => {
    firstError ??= error;
  });
  try {
    await unlessCancelled(redis.connect(), AbortSignal.timeout(CONNECT_TIMEOUT));
  } catch (error) {
    redis.disconnect();
    const reason = firstError?.message ?? (error instanceof RowcastError ? 'it does not answer' : messageOf(error));
    // The client's errors hold the command that failed, which may be the one with the password.
    throw new RowcastError('CONNECTION_FAILED', `Cannot connect to ${redactUrl(url)}: ${reason}`);
  }

  // During an outage every queue and worker repeats the same error at each try.
  const reported = new Map<string, number>();
  function onError(error: Error): void {
    for (const [message, time] of reported) if (time < Date.now() - ERROR_PAUSE) reported.delete(message);
    if (reported.has(error.message)) return;
    reported.set(error.message, Date.now());
    report(error);
  }
  // Each worker copies the connection, and a copy that is closed during an outage would go on reconnecting.
  const connections = [redis];
  const duplicate = redis.duplicate.bind(redis);
  redis.duplicate = ((override) => {
    const copy = duplicate(override).on('error', () => {});
    connections.push(copy as Redis);
    return copy;
  }) as Redis['duplicate'];

  const options = { connection: redis, prefix, settings };
  const [runs, tables] = ['runs', 'tables'].map((name) => new bull.Queue(name, options).on('error', onError));
  async function close(): Promise<void> {
    await within(1000, Promise.allSettled([runs.close(), tables.close()]));
    for (const connection of connections) connection.disconnect();
  }
  return { bull, runs, tables, options, onError, close };
}
