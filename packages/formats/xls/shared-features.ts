// The kinds and flags of the FeatHdr and Feat records.
export const ISF_IGNORED_ERRORS = 3;
export const IGNORE_NUMBER_AS_TEXT = 0x04;
export const ISF_PROTECTION = 2;
/** In the order of their bits in EnhancedProtection ([MS-XLS] 2.5.104). */
export const PERMISSION_BITS = [
  'editObjects',
  'editScenarios',
  'formatCells',
  'formatColumns',
  'formatRows',
  'insertColumns',
  'insertRows',
  'insertLinks',
  'deleteColumns',
  'deleteRows',
  'selectLockedCells',
  'sort',
  'filter',
  'usePivotTables',
  'selectUnlockedCells',
] as const;
