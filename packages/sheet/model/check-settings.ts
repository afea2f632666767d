import {
  aBoolean,
  anInteger,
  aString,
  booleanOr,
  type Check,
  type Checks,
  isDate,
  oneOf,
  RowcastError,
  satisfying,
  shape,
} from '../../core/index.js';
import { checkColor } from '../style/index.js';
import { aRange, checkPrint } from './check-print.js';
import { type DocumentProperties, PERMISSIONS, type SheetSettings, VISIBILITIES } from './settings.js';

const MAX_PASSWORD_LENGTH = 255;

/** Unlike other checks, it does not show the value. */
const checkPassword: Check = (value, name) => {
  if (typeof value === 'string' && value.length <= MAX_PASSWORD_LENGTH) return;
  throw new RowcastError('INVALID_OPTION', `${name} must be a string of at most ${MAX_PASSWORD_LENGTH} characters.`);
};

const checkProtectionFields = shape({
  password: checkPassword,
  passwordHash: anInteger(1, 0xffff),
  allow: shape(Object.fromEntries(PERMISSIONS.map((permission) => [permission, aBoolean]))),
});

const checkProtection: Check = (value, name) => {
  // A string here is most likely the password.
  if (typeof value === 'string') {
    throw new RowcastError('INVALID_OPTION', `${name} must be true, false or { password, allow }, not a string.`);
  }
  checkProtectionFields(value, name);
};

export const SHEET_SETTING_CHECKS: Checks<SheetSettings> = {
  visibility: oneOf(VISIBILITIES),
  active: aBoolean,
  selected: aBoolean,
  firstVisible: aBoolean,
  selection: aRange,
  zoom: anInteger(10, 400),
  rightToLeft: aBoolean,
  hideZeros: aBoolean,
  gridlines: aBoolean,
  pageLayoutView: aBoolean,
  tabColor: checkColor,
  protection: booleanOr(checkProtection),
  print: checkPrint,
};

/** The rule that no single setting's check can see. */
export function checkSheetVisibility(settings: SheetSettings): void {
  const { visibility = 'visible', active, selected, firstVisible } = settings;
  if (visibility === 'visible' || !(active || selected || firstVisible)) return;
  throw new RowcastError(
    'INVALID_OPTION',
    `A ${visibility} sheet cannot be active, selected or the first visible one. Make it visible, or choose another.`,
  );
}

const PROPERTY_CHECKS: Checks<DocumentProperties> = {
  title: aString,
  subject: aString,
  author: aString,
  manager: aString,
  company: aString,
  category: aString,
  keywords: aString,
  comments: aString,
  status: aString,
  created: satisfying(
    'a Date in the years 1900 to 9999',
    (value) => isDate(value) && value.getUTCFullYear() >= 1900 && value.getUTCFullYear() <= 9999,
  ),
};

export const checkProperties: Check = shape(PROPERTY_CHECKS);
