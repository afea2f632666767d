import pRetry, { AbortError } from 'p-retry';
import { messageOf } from '../../core/index.js';
import type { DumpEvent } from './events.js';
import type { Webhook } from './job.js';

const TIMEOUT_MS = 5000;

/** Chat services show this field. */
function summary({ event, job, rows, location, message }: DumpEvent): string {
  return event === 'run.failed' ? `Dump ${job} failed: ${message}` : `Dump ${job} wrote ${rows} rows to ${location}.`;
}

/** Posts the event as JSON. The address is often a secret itself, so errors leave it out. */
export async function callWebhook(webhook: Webhook, event: DumpEvent): Promise<void> {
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
  const body = JSON.stringify({ ...event, text: summary(event) });

  async function post(): Promise<void> {
    // A redirect would turn the POST into a GET, or hand the headers to another host.
    const request = {
      method: 'POST',
      headers,
      body,
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    } as const;
    const response = await fetch(url, request).catch((error: Error) => {
      throw new Error(`The webhook could not be reached: ${messageOf(error.cause ?? error)}`);
    });
    await response.body?.cancel();
    if (response.ok) return;
    const message = `The webhook answered with status ${response.status}.`;
    throw response.status >= 500 || response.status === 429 ? new Error(message) : new AbortError(message);
  }
  await pRetry(post, { retries: 2, minTimeout: 500 });
}
