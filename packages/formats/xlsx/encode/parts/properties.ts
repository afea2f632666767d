import type { DocumentProperties } from '../../../../sheet/index.js';
import { escapeXml } from '../../../shared/index.js';
import { element, NAMESPACES, optional } from '../markup.js';

const property = (name: string, text: string | undefined): string => optional(name, {}, text && escapeXml(text));

export function corePropertiesXml(properties: DocumentProperties): string {
  const created = properties.created?.toISOString().replace(/\.\d+Z$/, 'Z');
  return element(
    'cp:coreProperties',
    {
      'xmlns:cp': `${NAMESPACES.package}/metadata/core-properties`,
      'xmlns:dc': 'http://purl.org/dc/elements/1.1/',
      'xmlns:dcterms': 'http://purl.org/dc/terms/',
      'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
    },
    property('dc:title', properties.title),
    property('dc:subject', properties.subject),
    property('dc:creator', properties.author),
    property('cp:keywords', properties.keywords),
    property('dc:description', properties.comments),
    created && element('dcterms:created', { 'xsi:type': 'dcterms:W3CDTF' }, created),
    property('cp:category', properties.category),
    property('cp:contentStatus', properties.status),
  );
}

export function extendedPropertiesXml({ manager, company }: DocumentProperties): string {
  return element(
    'Properties',
    { xmlns: NAMESPACES.extendedProperties },
    property('Application', 'rowcast'),
    property('Manager', manager),
    property('Company', company),
  );
}
