import { counted, element, NAMESPACES } from '../markup.js';

const TYPE = 'XLDAPR';
/** The edits that carry the mark along with its cell. */
const KEPT_BY = 'copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign coerce';

/** The one record that a cell's `cm="1"` points at, which says that its array formula spills. */
export function metadataXml(): string {
  const keptBy = Object.fromEntries(KEPT_BY.split(' ').map((edit) => [edit, true]));
  const type = element('metadataType', { name: TYPE, minSupportedVersion: 120_000, ...keptBy, cellMeta: true });
  const properties = element('xda:dynamicArrayProperties', { fDynamic: true, fCollapsed: false });
  const extension = element('ext', { uri: '{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}' }, properties);
  return element(
    'metadata',
    { xmlns: NAMESPACES.main, 'xmlns:xda': 'http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray' },
    counted('metadataTypes', [type]),
    element('futureMetadata', { name: TYPE, count: 1 }, element('bk', {}, element('extLst', {}, extension))),
    counted('cellMetadata', [element('bk', {}, element('rc', { t: 1, v: 0 }))]),
  );
}
