export { alignmentXml, borderXml, fillXml, fontXml, overlayXml, runProperties } from './style-records.js';
export { numberFormatXml, type OverlayStyles, StyleSheet } from './style-sheet.js';
