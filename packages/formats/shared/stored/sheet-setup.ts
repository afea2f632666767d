// What the three formats share in reading how a sheet is opened, protected and printed.
import { MAX_COLUMNS, MAX_ROWS } from '../../../core/index.js';
import {
  type CellRange,
  type DecodedLayout,
  type DefinedName,
  formatRange,
  PERMISSIONS,
  type Protection,
  type SheetSettings,
} from '../../../sheet/index.js';
import { printSettings, type StoredPrint, XLS_LAST_COLUMN, XLS_LAST_ROW } from './print-settings.js';
import { withoutUnset } from './stored-style.js';

export type Permission = (typeof PERMISSIONS)[number];

/** Where a sheet stands in the row of tabs. */
export type TabState = Pick<SheetSettings, 'active' | 'firstVisible'>;

export interface StoredSetup extends TabState {
  selected?: boolean;
  selection?: CellRange;
  pageLayoutView?: boolean;
  /** Only if the sheet is protected. */
  protection?: { passwordHash?: number; allows(permission: Permission): boolean };
  print: StoredPrint;
  /** The sheet's own names, among which are its print area and titles. */
  names: readonly DefinedName[];
}

function protectionOf({ passwordHash, allows }: NonNullable<StoredSetup['protection']>): true | Protection {
  const unusual = PERMISSIONS.filter((permission) => allows(permission) !== permission.startsWith('select'));
  const allow = unusual.length > 0 ? Object.fromEntries(unusual.map((each) => [each, allows(each)])) : undefined;
  return withoutUnset({ passwordHash: passwordHash || undefined, allow }) ?? true;
}

/** Every format can hold the result, and a sheet opens on its first cell that scrolls anyway. */
function selectionOf(range: CellRange | undefined, { freeze }: DecodedLayout): string | undefined {
  if (!range || range.top > XLS_LAST_ROW || range.left > XLS_LAST_COLUMN) return undefined;
  const { top, left } = range;
  const bottom = range.bottom === MAX_ROWS - 1 ? range.bottom : Math.min(range.bottom, XLS_LAST_ROW);
  const right = range.right === MAX_COLUMNS - 1 ? range.right : Math.min(range.right, XLS_LAST_COLUMN);
  const plain = bottom === top && right === left && top === (freeze?.rows ?? 0) && left === (freeze?.columns ?? 0);
  return plain || bottom < top || right < left ? undefined : formatRange({ top, left, bottom, right });
}

/** The state of the tab at `index`, by the indexes of the active tab and of the first that shows. */
export function tabState(index: number, active: number | undefined, first: number | undefined): TabState {
  return { active: index === (active ?? 0), firstVisible: index > 0 && index === first };
}

/** Adds what differs from the defaults to a layout's settings, and notes in its `unread` what they cannot say. */
export function addSetup(layout: DecodedLayout, setup: StoredSetup): void {
  const { active, firstVisible, selected, pageLayoutView, protection } = setup;
  Object.assign(
    layout.settings,
    withoutUnset({
      active,
      firstVisible,
      selected: selected && !active,
      selection: selectionOf(setup.selection, layout),
      pageLayoutView,
      protection: protection && protectionOf(protection),
      print: printSettings(setup.print, setup.names, layout.unread),
    }),
  );
}
