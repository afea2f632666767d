export { exportZip } from './export-zip.js';
