/** What a cell shows in place of a value that could not be calculated. */
export const ERROR_VALUES = ['#NULL!', '#DIV/0!', '#VALUE!', '#REF!', '#NAME?', '#NUM!', '#N/A'] as const;
export type ErrorValue = (typeof ERROR_VALUES)[number];
