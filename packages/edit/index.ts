export { allowingMacros, wantsMacros } from './macro-names.js';
export { openEditor } from './open-editor.js';
export { EDIT_CHECKS, type EditOptions, PLACEMENT_CHECKS, type PlacementOptions } from './options.js';
export type { PlacedRequest } from './placements.js';
export { runExport } from './run-edit.js';
