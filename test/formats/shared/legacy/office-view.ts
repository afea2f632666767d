import { libreOffice, python } from '../../../support/outside-tools.js';

const SCRIPT = `
import json, sys, openpyxl
book = openpyxl.load_workbook(sys.argv[1])
values = openpyxl.load_workbook(sys.argv[1], data_only=True)
def cell(c, value):
    formula = c.value if c.data_type == 'f' else None
    return dict(value=value, formula=formula, format=c.number_format, bold=c.font.b, font=[c.font.name, c.font.sz],
        fill=c.fill.fgColor.rgb if c.fill.patternType else None, bottom=c.border.bottom.style,
        horizontal=c.alignment.horizontal, link=c.hyperlink and [c.hyperlink.target, c.hyperlink.location])
def sheet(s):
    setup, margins = s.page_setup, s.page_margins
    return dict(state=s.sheet_state, freeze=s.freeze_panes, filter=s.auto_filter.ref,
        cells={c.coordinate: cell(c, values[s.title][c.coordinate].value) for row in s.iter_rows() for c in row},
        merges=sorted(map(str, s.merged_cells.ranges)), tab=s.sheet_properties.tabColor and s.sheet_properties.tabColor.rgb,
        widths={k: d.width for k, d in s.column_dimensions.items()}, heights={k: d.height for k, d in s.row_dimensions.items()},
        hidden=[k for k, d in [*s.column_dimensions.items(), *s.row_dimensions.items()] if d.hidden],
        protection=dict(s.protection), setup=dict(setup), margins=dict(margins), options=dict(s.print_options),
        fit=s.sheet_properties.pageSetUpPr.fitToPage, header=s.oddHeader.center.text, footer=s.oddFooter.right.text,
        area=s.print_area, titles=[s.print_title_rows, s.print_title_cols], view=dict(s.sheet_view),
        breaks=[[b.id for b in s.row_breaks.brk], [b.id for b in s.col_breaks.brk]])
p = book.properties
print(json.dumps(dict(sheets={s.title: sheet(s) for s in book}, active=book.active.title,
    properties=dict(title=p.title, subject=p.subject, author=p.creator, keywords=p.keywords, comments=p.description, created=p.created)), default=str))
`;

/** What LibreOffice makes of a file: it saves it as XLSX, which openpyxl reads. */
export async function officeView(path: string) {
  const [converted] = await libreOffice([path], 'xlsx');
  return python(SCRIPT, converted);
}
