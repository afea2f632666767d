export { type Area, Dependencies } from './dependencies.js';
export { indexOfHeader, type Replacement, replacementOf } from './follow-replacement.js';
export { ReferenceEdit } from './reference-edit.js';
export { rangeOfEnds, type Site } from './site.js';
export { updateDocument } from './update-document.js';
export { dropStaleCaches, updateBookParts, updateNames, updateSheetParts } from './update-parts.js';
