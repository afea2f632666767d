import { checkLimit } from '../../../sheet/index.js';
import { type SharedStrings, scanXml, type XmlTag } from '../../shared/index.js';
import type { OfficePackage } from './office-package.js';
import { StringItem } from './string-item.js';
import type { DecodedStyles } from './styles.js';

export async function readSharedStrings(
  parts: OfficePackage,
  part: string | undefined,
  styles: DecodedStyles,
): Promise<SharedStrings> {
  const strings: SharedStrings = { texts: [], runs: new Map() };
  const size = part === undefined ? 0 : parts.find(part)?.size;
  if (part === undefined || !size) return strings;
  checkLimit(parts.limits, 'stringTableBytes', size, 'The table of shared strings has too many bytes');
  const item = new StringItem(styles.font);
  const handler = {
    open(name: string, tag: XmlTag): void {
      if (tag.depth > 2) item.open(name, tag);
      else item.reset();
    },
    close(name: string, tag: XmlTag): void {
      if (tag.depth > 2) {
        item.close(name, tag);
      } else if (name === 'si') {
        if (item.runs) strings.runs.set(strings.texts.length, item.runs);
        strings.texts.push(item.text);
      }
    },
  };
  await scanXml(parts.utf8(part), handler, parts.limits, part, parts.warnings);
  return strings;
}
