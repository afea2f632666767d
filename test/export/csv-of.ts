import { readFileSync } from 'node:fs';
import { exportQuery } from '../../packages/rowcast/index.js';
import { tempFiles } from '../support/files.js';

/** Gives a function that exports data to CSV, and returns the lines under the header. Call it at the top level. */
export function csvExporter() {
  const file = tempFiles();
  return async (data, options = {}) => {
    const path = file('out.csv');
    const { warnings } = await exportQuery(data, path, options);
    const [header, ...lines] = readFileSync(path, 'utf8')
      .replace(/^\uFEFF/, '')
      .split('\r\n')
      .slice(0, -1);
    return { header, lines, warnings, codes: warnings.map(({ code }) => code) };
  };
}
