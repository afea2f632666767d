import type { DocumentProperties } from '../../../../sheet/index.js';
import { targetOf } from '../../decode/index.js';
import { corePropertiesXml, extendedPropertiesXml, PART_KINDS } from '../../encode/index.js';
import { type PackageEdit, XmlNode } from '../package/index.js';

const PARTS = [
  ['core-properties', 'docProps/core', PART_KINDS.coreProperties, corePropertiesXml],
  ['extended-properties', 'docProps/app', PART_KINDS.extendedProperties, extendedPropertiesXml],
] as const;

/** Sets the properties that are given. The file's others stay. */
export async function changeProperties(parts: PackageEdit, properties: DocumentProperties): Promise<void> {
  const related = await parts.source.relationships('');
  for (const [relationship, stem, kind, markup] of PARTS) {
    const wanted = XmlNode.parse(markup(properties));
    const changes = wanted.children.filter(({ name }) => name !== 'Application');
    if (changes.length === 0) continue;
    const known = targetOf(related, relationship);
    const part = known ?? parts.freeName(stem);
    if (!known) await parts.register('', kind, part);
    const root = await parts.document(part, markup({}));
    for (const change of changes) {
      for (const [prefix, namespace] of wanted.attributes)
        if (root.get(prefix) !== namespace) change.set({ [prefix]: namespace });
      root.replace(change.name, change, []);
    }
  }
}
