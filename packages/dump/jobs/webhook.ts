import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../../core/index.js';
import { pause } from '../cancellation.js';
import type { DumpEvent } from './events.js';
import type { Webhook } from './job.js';

const TIMEOUT_MS = 5000;
const TRIES = 3;
const FIRST_DELAY = 500;
const LONGEST_DELAY = 60_000;
const MOST_WARNINGS = 20;

/** A run's last event, and what the log said about the run before it. */
export interface Notice extends DumpEvent {
  warnings?: string[];
}

interface Refusal {
  message: string;
  /** The least wait before another try, in milliseconds. Absent if none can help. */
  wait?: number;
}

/** Chat services show this field. */
function summary({ event, job, rows, location, message, warnings = [] }: Notice): string {
  if (event === 'run.failed') return `Dump ${job} failed: ${message}`;
  const wrote = `Dump ${job} wrote ${rows} rows to ${location}.`;
  if (warnings.length === 0) return wrote;
  return `${wrote} It had ${warnings.length === 1 ? 'a warning' : `${warnings.length} warnings. The first`}: ${warnings[0]}`;
}

function refusalOf({ status, headers }: Response): Refusal {
  const message = `The webhook answered with status ${status}.`;
  if (status < 500 && status !== 408 && status !== 429) return { message };
  // RFC 9110, section 10.2.3: a number of seconds, or a date.
  const after = headers.get('retry-after') ?? '0';
  const wait = (/^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now()) || 0;
  if (wait <= LONGEST_DELAY) return { message, wait };
  return {
    message: `${message} It asks for a wait of ${Math.ceil(wait / 1000)} seconds, and rowcast waits at most ${LONGEST_DELAY / 1000}.`,
  };
}

/** Posts the notice as JSON. The address is often a secret itself, so errors leave it out. */
export async function callWebhook(webhook: Webhook, notice: Notice, stop: AbortSignal): Promise<void> {
  const url = new URL(webhook.url);
  const headers = new Headers({ 'content-type': 'application/json' });
  if (url.username || url.password) {
    headers.set(
      'authorization',
      `Basic ${Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64')}`,
    );
    url.username = url.password = '';
  }
  for (const [name, value] of Object.entries(webhook.headers ?? {})) headers.set(name, value);
  const { warnings } = notice;
  const listed = warnings && { warningCount: warnings.length, warnings: warnings.slice(0, MOST_WARNINGS) };
  const body = JSON.stringify({ ...notice, ...listed, text: summary(notice) });

  async function post(): Promise<Refusal | undefined> {
    try {
      // A redirect would turn the POST into a GET, or hand the headers to another host.
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal });
      await response.body?.cancel().catch(() => {});
      return response.ok ? undefined : refusalOf(response);
    } catch (error) {
      return { message: `The webhook could not be reached: ${messageOf((error as Error).cause ?? error)}`, wait: 0 };
    }
  }

  for (let tries = 1; ; tries++) {
    const refusal = await post();
    if (!refusal) return;
    const { message, wait } = refusal;
    if (wait === undefined || tries === TRIES) throw new Error(message);
    // A process that is stopping makes its short retries, but does not sit out a rate limit.
    const delay = FIRST_DELAY * tries;
    if (wait <= delay) await setTimeout(delay);
    else await pause(wait, stop).catch(() => Promise.reject(new Error(message)));
  }
}
