import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { RowcastError } from '../../core/index.js';
import type { Manifest } from '../manifest.js';
import { fillPattern, type Placeholders } from '../placeholders.js';
import type { Store } from '../store/index.js';
import type { EmailSettings } from './email-options.js';
import type { Message } from './smtp.js';

function subjectOf(email: EmailSettings, values: Placeholders): string {
  return fillPattern(email.subject ?? `{job} ${values.period ? '{period}' : '{date}'}`, values);
}

const rowsText = (rows: number): string => `${rows.toLocaleString('en')} ${rows === 1 ? 'row' : 'rows'}`;

/** Attaches each of the run's files that still fits, and says where the others are. */
export async function reportMessage(
  email: EmailSettings,
  store: Store,
  manifest: Manifest,
  values: Placeholders,
): Promise<Message> {
  const { run, files, snapshot } = manifest;
  const attachments: Message['attachments'] = [];
  const lines: string[] = [];
  let room = email.attachUpTo;
  for (const [file, bytes] of new Map(files.map((entry) => [entry.file, entry.bytes]))) {
    const path = `${run}/${file}`;
    const rows = rowsText(files.reduce((sum, entry) => sum + (entry.file === file ? entry.rows : 0), 0));
    if (bytes > room || email.attachUpTo === 0) {
      lines.push(`${file} has ${rows}. It is not attached, and is at ${store.locate(path)}`);
      continue;
    }
    const content = await store.read(path, buffer);
    if (!content) throw new RowcastError('READ_FAILED', `${store.locate(path)} was removed before it could be sent.`);
    room -= bytes;
    attachments.push({ filename: file, content });
    lines.push(`${file} has ${rows}, and is attached.`);
  }
  // A warning may quote a value, which must not stand in the clear beside an encrypted file.
  const count = [manifest, ...files].reduce((sum, { warnings }) => sum + warnings.length, snapshot.notes.length);
  const warned =
    count > 0 && `The run has ${count === 1 ? 'a warning' : `${count} warnings`}, which its log and manifest show.`;
  const id = createHash('sha256').update(store.locate(run)).digest('hex').slice(0, 32);
  return {
    subject: subjectOf(email, values),
    text: `${[email.text && fillPattern(email.text, values).trimEnd(), lines.join('\n'), warned].filter(Boolean).join('\n\n')}\n`,
    messageId: `<${id}@rowcast.invalid>`,
    attachments,
  };
}

export function failureMessage(email: EmailSettings, error: RowcastError, values: Placeholders): Message {
  return {
    subject: `Failed: ${subjectOf(email, values)}`,
    text: `The job ${values.job} failed${values.period ? ` for ${values.period}` : ''}.\n\n${error.code}: ${error.message}\n`,
  };
}
