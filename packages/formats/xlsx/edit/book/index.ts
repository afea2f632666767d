export { settleMacros } from './macros.js';
export { changeProperties } from './properties.js';
export { givenKeys } from './record-changes.js';
export { SpillMark } from './spill-mark.js';
export { StringEdit } from './string-edit.js';
export { StyleEdit } from './style-edit.js';
export { nameTaken, setRelationship, type Tab, Tabs } from './tabs.js';
