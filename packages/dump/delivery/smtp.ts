import { Socket } from 'node:net';
import { domainToASCII } from 'node:url';
import { loadPackage, messageOf, notInstalled, RowcastError } from '../../core/index.js';
import { unlessCancelled } from '../cancellation.js';
import { LASTING_CAUSE } from '../failures.js';
import type { EmailSettings } from './email-options.js';

export interface Message {
  subject: string;
  text: string;
  /** The same on every try, so that a mailbox can drop a copy whose receipt was lost. */
  messageId?: string;
  attachments?: { filename: string; content: Buffer }[];
}

/** What is used of nodemailer's transport. */
interface Transport {
  sendMail(mail: object): Promise<{ rejectedErrors?: Refusal[] }>;
  verify(): Promise<unknown>;
  close(): void;
}

interface Refusal {
  code?: string;
  recipient?: string;
  responseCode?: number;
  rejectedErrors?: Refusal[];
}

const TIMEOUTS = { connectionTimeout: 30_000, greetingTimeout: 30_000, socketTimeout: 120_000 };

export function loadMailer(): Promise<{ createTransport(options: object): unknown }> {
  return loadPackage('nodemailer', async () => {
    return (await import('nodemailer').catch(notInstalled('nodemailer', 'email'))).default;
  });
}

/** RFC 5321, 4.2.1: a reply of 5xx is final, and one of 4xx is transient. */
const isFinal = ({ responseCode = 0 }: Refusal): boolean => responseCode >= 500;

function failure(refusals: readonly Refusal[], what: string): RowcastError {
  const reasons = refusals.map((refusal) => [refusal.recipient, messageOf(refusal)].filter(Boolean).join(': '));
  const cause = refusals.every(isFinal) ? LASTING_CAUSE : undefined;
  return new RowcastError('DELIVERY_FAILED', `${what}: ${reasons.join('; ')}`, { cause });
}

async function withTransport<T>(
  smtp: string,
  signal: AbortSignal,
  use: (transport: Transport) => Promise<T>,
): Promise<T> {
  const mailer = await loadMailer();
  const url = new URL(smtp);
  // nodemailer cannot cancel a message, so it gets a socket that we can close.
  const socket = new Socket().on('error', () => {});
  const transport = mailer.createTransport({
    ...TIMEOUTS,
    // Given a `url`, older releases drop all other options.
    ...Object.fromEntries([...url.searchParams].filter(([key]) => !key.startsWith('tls.')).map(typed)),
    tls: Object.fromEntries([...url.searchParams].filter(([key]) => key.startsWith('tls.')).map(typed)),
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port) || undefined,
    secure: url.protocol === 'smtps:',
    auth: url.username ? { user: decoded(url.username), pass: decoded(url.password) } : undefined,
    socket,
  }) as Transport;
  try {
    return await unlessCancelled(use(transport), signal);
  } finally {
    transport.close();
    socket.destroy();
  }
}

const decoded = (text: string): string =>
  text.replace(/(?:%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString());

function typed([key, value]: [string, string]): [string, unknown] {
  return [key.replace(/^tls\./, ''), /^(?:true|false|[1-9]\d*)$/.test(value) ? JSON.parse(value) : value];
}

/** Connects and logs in, and sends nothing. */
export async function checkSmtp({ smtp }: EmailSettings, signal: AbortSignal): Promise<void> {
  await withTransport(smtp, signal, (transport) => transport.verify());
}

export function recipientsOf({ to, cc, bcc }: EmailSettings): string[] {
  return [...new Set([...to, ...cc, ...bcc].map(({ address }) => address))];
}

/** Sends to the recipients who are not in `served`, and adds those whom the server accepts. It fails unless that is all. */
export async function sendMessage(
  email: EmailSettings,
  message: Message,
  served: Set<string>,
  signal: AbortSignal,
): Promise<void> {
  const { from, to, cc, replyTo } = email;
  const waiting = recipientsOf(email).filter((recipient) => !served.has(recipient));
  if (waiting.length === 0) return;
  const mail = {
    ...message,
    subject: message.subject.replace(/[\s\p{Cc}]+/gu, ' ').trim(),
    ...{ from, to, cc, replyTo, envelope: { from: from.address, to: waiting } },
    // RFC 3834: no out-of-office reply answers this.
    headers: { 'Auto-Submitted': 'auto-generated' },
  };
  const { rejectedErrors = [] } = await withTransport(email.smtp, signal, (transport) =>
    transport.sendMail(mail).catch((error: Refusal) => {
      throw failure(error.rejectedErrors ?? [error], 'Could not send the email');
    }),
  );
  // nodemailer names a refused recipient with the domain in lower-case ASCII.
  const refused = rejectedErrors.map(({ recipient = '' }) => canonical(recipient));
  for (const recipient of waiting) if (!refused.includes(canonical(recipient))) served.add(recipient);
  if (refused.length > 0) throw failure(rejectedErrors, 'The email reached only some of its recipients');
}

function canonical(address: string): string {
  return address.toLowerCase().replace(/[^@]*$/, (domain) => domainToASCII(domain) || domain);
}
