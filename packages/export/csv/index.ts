export * from './export-csv.js';
