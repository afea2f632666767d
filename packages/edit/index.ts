export { allowingMacros, wantsMacros } from './macro-names.js';
export { openEditor } from './open-editor.js';
export {
  EDIT_CHECKS,
  type EditOptions,
  PLACEMENT_CHECKS,
  type PlacementOptions,
  refusePlacement,
  wantsEdit,
} from './options.js';
export type { PlacedRequest } from './placements.js';
export { runEdit } from './run-edit.js';
