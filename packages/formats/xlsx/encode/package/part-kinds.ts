import { NAMESPACES } from '../markup.js';

export interface PartKind {
  contentType: string;
  relationship: string;
}

const OFFICE = 'application/vnd.openxmlformats-officedocument';

function kind(contentType: string, relationship: string): PartKind {
  return { contentType: `${OFFICE}.${contentType}+xml`, relationship: `${NAMESPACES.relationships}/${relationship}` };
}

export const PART_KINDS = {
  workbook: kind('spreadsheetml.sheet.main', 'officeDocument'),
  worksheet: kind('spreadsheetml.worksheet', 'worksheet'),
  styles: kind('spreadsheetml.styles', 'styles'),
  sharedStrings: kind('spreadsheetml.sharedStrings', 'sharedStrings'),
  metadata: kind('spreadsheetml.sheetMetadata', 'sheetMetadata'),
  table: kind('spreadsheetml.table', 'table'),
  comments: kind('spreadsheetml.comments', 'comments'),
  legacyDrawing: { contentType: `${OFFICE}.vmlDrawing`, relationship: `${NAMESPACES.relationships}/vmlDrawing` },
  theme: kind('theme', 'theme'),
  drawing: kind('drawing', 'drawing'),
  chart: kind('drawingml.chart', 'chart'),
  extendedProperties: kind('extended-properties', 'extended-properties'),
  coreProperties: {
    contentType: 'application/vnd.openxmlformats-package.core-properties+xml',
    relationship: `${NAMESPACES.package}/relationships/metadata/core-properties`,
  },
} as const;

export const IMAGE_RELATIONSHIP = `${NAMESPACES.relationships}/image`;
export const LINK_RELATIONSHIP = `${NAMESPACES.relationships}/hyperlink`;
