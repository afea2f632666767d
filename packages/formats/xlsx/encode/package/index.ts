export { PackageWriter } from './package-writer.js';
export { IMAGE_RELATIONSHIP, LINK_RELATIONSHIP, PART_KINDS, type PartKind } from './part-kinds.js';
export { Relationships } from './relationships.js';
