import { optionName } from '../core/index.js';
import type { Job } from '../output/index.js';

/** For a job that writes the data of a file which took a password. */
export function reportLostEncryption({ options, format, warnings }: Job): void {
  if (options.password !== undefined) return;
  const remedy =
    format === 'xlsx' ? `Give ${optionName('a password')} for the new file too.` : 'Only XLSX can be encrypted.';
  warnings.add('FEATURE_DROPPED', `The source is encrypted, and the new file is not: anyone can read it. ${remedy}`, {
    topic: 'encryption',
  });
}
