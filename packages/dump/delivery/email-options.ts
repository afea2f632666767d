import { z } from 'zod';
import { pattern } from '../placeholders.js';
import { strictObject, text } from '../validation.js';

/** Each address is `ann@example.com` or `Ann Lee <ann@example.com>`. */
export interface Email {
  /** `smtp://user:password@host:587`, or `smtps://` for TLS from the start. */
  smtp: string;
  from: string;
  to: string | readonly string[];
  cc?: string | readonly string[];
  bcc?: string | readonly string[];
  replyTo?: string;
  /** May hold `{job}`, `{period}` and `{date}`. Default: the job's name, and its period or date. */
  subject?: string;
  /** Stands above the list of files. It takes the same placeholders. */
  text?: string;
  /** Default: both. */
  on?: readonly ('success' | 'failure')[];
  /** The most bytes to attach, or a size such as `5MB`. Of the other files the mail gives the location. Default: 10 MB. */
  attachUpTo?: number | string;
  /** Send nothing where all of a run's files have no rows. */
  skipEmpty?: boolean;
}

const MAILBOX = /^[^\s\p{Cc}@<>(),;:"\\]+@[^\s\p{Cc}@<>(),;:"\\]+$/u;
const UNITS: Readonly<Record<string, number>> = { b: 1, kb: 1e3, mb: 1e6 };

/** Taken apart here, so that nothing in a name can be read as one more recipient. */
const address = text.transform((value, context) => {
  const [, name = '', mailbox = value.trim()] = /^([^<>\p{Cc}]*)<([^<>]*)>$/u.exec(value.trim()) ?? [];
  if (!MAILBOX.test(mailbox) || /^[^"]*@.*[,;]/.test(name)) {
    context.addIssue(
      'must be one address, such as ann@example.com or Ann Lee <ann@example.com>. Give several as a list',
    );
  }
  return { name: name.trim().replace(/^"(.*)"$/, '$1'), address: mailbox };
});

const listOf = <T>(list: z.ZodType<T[]>): z.ZodType<T[]> =>
  z.preprocess((value) => (typeof value === 'string' ? [value] : value), list);

const size = z.unknown().transform((value, context) => {
  const [, count, unit = 'b'] = /^(\d+(?:\.\d+)?) ?([km]?b)?$/i.exec(String(value)) ?? [];
  const bytes = Number(count) * UNITS[unit.toLowerCase()];
  if (!(bytes <= 100e6)) context.addIssue('must be a size from 0 to 100MB, such as 500kB or 10MB');
  return bytes;
});

export const emailSchema = strictObject({
  smtp: z.url({
    protocol: /^smtps?$/,
    hostname: /./,
    error: ({ input }) => (input === undefined ? undefined : 'must be an smtp:// or smtps:// address'),
  }),
  from: address,
  to: listOf(z.array(address).min(1)),
  cc: listOf(z.array(address)).default([]),
  bcc: listOf(z.array(address)).default([]),
  replyTo: address.optional(),
  subject: pattern('job', 'period', 'date').optional(),
  text: pattern('job', 'period', 'date').optional(),
  on: listOf(z.array(z.enum(['success', 'failure']))).default(['success', 'failure']),
  attachUpTo: size.prefault('10MB'),
  skipEmpty: z.boolean().default(false),
});

export type EmailSettings = z.output<typeof emailSchema>;
