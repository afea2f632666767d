import type { Warning, WarningCode, Warnings } from '../../core/index.js';

/** Reports what happened to the value at `index` of one column's vector. The message is made only for the first. */
export type Note = (code: WarningCode, index: number, message: () => string, topic?: string) => void;

/** `row` is the sheet row of the vector's first value. */
export function noteTaker(warnings: Warnings, sheet: string, column: string, row: number): Note {
  let last: Warning | undefined;
  let lastTopic: string | undefined;
  return (code, index, message, topic = 'input') => {
    if (last?.code === code && lastTopic === topic) {
      last.count++;
      return;
    }
    last = warnings.add(code, `Column "${column}": ${message()}`, { sheet, column, row: row + index, topic });
    lastTopic = topic;
  };
}
