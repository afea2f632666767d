import { messageOf, RowcastError, type Warnings } from '../../../core/index.js';
import { type DocumentProperties, storedDate } from '../../../sheet/index.js';
import { withoutUnset } from '../../shared/index.js';
import { type OfficePackage, type Relationship, targetOf } from './office-package.js';
import { unescapeText } from './string-item.js';

/** `related` are the package's own relationships. The cells do not depend on these parts, so a damaged one is skipped. */
export async function readProperties(
  parts: OfficePackage,
  related: readonly Relationship[],
  warnings: Warnings,
): Promise<DocumentProperties> {
  const names = [
    targetOf(related, 'core-properties') ?? 'docProps/core.xml',
    targetOf(related, 'extended-properties') ?? targetOf(related, 'extendedProperties') ?? 'docProps/app.xml',
  ];
  const texts = new Map<string, string | undefined>();
  for (const part of names) {
    try {
      for (const { name, text } of (await parts.xml(part))?.children ?? [])
        texts.set(name, unescapeText(text) || undefined);
    } catch (error) {
      if (!(error instanceof RowcastError) || error.code !== 'DAMAGED_FILE') throw error;
      warnings.add('FILE_ODDITY', `The properties in ${part} are left out. ${messageOf(error)}`, { topic: part });
    }
  }
  return {
    ...withoutUnset({
      title: texts.get('title'),
      subject: texts.get('subject'),
      author: texts.get('creator'),
      manager: texts.get('Manager'),
      company: texts.get('Company'),
      category: texts.get('category'),
      keywords: texts.get('keywords'),
      comments: texts.get('description'),
      status: texts.get('contentStatus'),
      created: storedDate(texts.get('created')),
    }),
  };
}
