import { type DocumentProperties, storedDate } from '../../../sheet/index.js';
import { withoutUnset } from '../../shared/index.js';
import { type OfficePackage, type Relationship, targetOf } from './office-package.js';
import { unescapeText } from './string-item.js';

/** `related` are the package's own relationships. The cells do not depend on these parts, so a damaged one is skipped. */
export async function readProperties(
  parts: OfficePackage,
  related: readonly Relationship[],
): Promise<DocumentProperties> {
  const names = [
    targetOf(related, 'core-properties') ?? 'docProps/core.xml',
    targetOf(related, 'extended-properties') ?? targetOf(related, 'extendedProperties') ?? 'docProps/app.xml',
  ];
  const texts = new Map<string, string | undefined>();
  for (const part of names) {
    const root = await parts.unlessDamaged(`The properties in ${part}`, () => parts.xml(part));
    for (const { name, text } of root?.children ?? []) texts.set(name, unescapeText(text) || undefined);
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
