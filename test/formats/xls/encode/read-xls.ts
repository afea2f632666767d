import { python } from '../../../support/outside-tools.js';

const SCRIPT = `
import io, json, sys, xlrd
log = io.StringIO()
book = xlrd.open_workbook(sys.argv[1], formatting_info=True, logfile=log, ragged_rows=True)
def fields(o): return {k: v for k, v in vars(o).items() if isinstance(v, (int, float, str))}
def xf(x):
    return dict(font=fields(book.font_list[x.font_index]), format=book.format_map[x.format_key].format_str,
        **{part: fields(getattr(x, part)) for part in ('alignment', 'border', 'background', 'protection')})
def link(h):
    target = h.url_or_path.decode() if isinstance(h.url_or_path, bytes) else h.url_or_path
    return [h.frowx, h.type, target, h.textmark, h.quicktip]
def sheet(s):
    return dict(fields(s), values=[s.row_values(r) for r in range(s.nrows)], types=[list(s.row_types(r)) for r in range(s.nrows)],
        xfs=[[c.xf_index for c in s.row(r)] for r in range(s.nrows)], merges=s.merged_cells, links=list(map(link, s.hyperlink_list)),
        columns={k: fields(c) for k, c in s.colinfo_map.items()},
        rows={k: [r.height, r.hidden, r.outline_level, r.xf_index] for k, r in s.rowinfo_map.items()},
        runs={r: [[at, fields(book.font_list[f])] for at, f in runs] for (r, c), runs in s.rich_text_runlist_map.items()})
print(json.dumps(dict(sheets=list(map(sheet, book.sheets())), xfs=list(map(xf, book.xf_list)), log=log.getvalue(),
    names=[[n.name, n.scope, n.hidden] for n in book.name_obj_list])))
`;

/** All that xlrd reads from a file, and in `log` its complaints. */
export const readXls = (path: string) => python(SCRIPT, path);
