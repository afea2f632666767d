import type { DocumentProperties } from '../../../sheet/index.js';
import type { Tabs } from '../../shared/index.js';
import { type Child, EXCEL_NAMESPACE, element, flag, group, leaf } from './element.js';

const SPREADSHEET_NAMESPACE = 'urn:schemas-microsoft-com:office:spreadsheet';
const OFFICE_NAMESPACE = 'urn:schemas-microsoft-com:office:office';

export const BOOK_START = `
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="${SPREADSHEET_NAMESPACE}" xmlns:o="${OFFICE_NAMESPACE}" xmlns:x="${EXCEL_NAMESPACE}" xmlns:ss="${SPREADSHEET_NAMESPACE}" xmlns:html="http://www.w3.org/TR/REC-html40">`;

export function propertiesElement(properties: DocumentProperties): Child {
  const children = [
    leaf('Title', properties.title),
    leaf('Subject', properties.subject),
    leaf('Author', properties.author),
    leaf('Keywords', properties.keywords),
    leaf('Description', properties.comments),
    leaf('Created', properties.created?.toISOString().replace(/\.\d+Z$/, 'Z')),
    leaf('Category', properties.category),
    leaf('Manager', properties.manager),
    leaf('Company', properties.company),
  ];
  return group('DocumentProperties', children, { xmlns: OFFICE_NAMESPACE });
}

export function workbookElement({ active, first, selected }: Tabs): Child {
  return element('ExcelWorkbook', { xmlns: EXCEL_NAMESPACE }, [
    selected.size > 1 && leaf('SelectedSheets', selected.size),
    active > 0 && leaf('ActiveSheet', active),
    first > 0 && leaf('FirstVisibleSheet', first),
    flag('Uncalced', true),
  ]);
}
