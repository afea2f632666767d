/** The settings that no writer holds, as their warnings name them. */
const UNHELD = {
  structure: "protection settings for the workbook's structure",
  writePassword: 'settings that ask to open it read-only',
  calculation: 'calculation settings (manual, iterative or precision as displayed)',
  customViews: 'custom views',
  split: 'split panes',
  view: 'view settings (hidden headings, shown formulas or the page break preview)',
  outline: 'outline summaries above or left of their details',
  otherPages: 'separate headers and footers for first or even pages',
  printOptions: 'print options (black and white, draft, notes or errors)',
  criteria: 'filter criteria',
  editableRanges: 'ranges that users may edit in a protected sheet',
  strongPassword: "sheet passwords in Excel's newer form",
} as const;

type Unheld = { [Kind in keyof typeof UNHELD]?: unknown };

/** Notes each kind that is truthy. */
export function noteUnheld(unread: Set<string>, found: Unheld): void {
  for (const kind of Object.keys(found) as (keyof Unheld)[]) if (found[kind]) unread.add(UNHELD[kind]);
}
