export * from './grid.js';
export * from './row-fitter.js';
