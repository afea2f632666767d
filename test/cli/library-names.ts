import { cliProgram } from '../support/cli-in-process.js';

export const { commands } = cliProgram();
const keys = [...new Set(commands.flatMap(({ options }) => options.map((flag) => flag.attributeName())))];
const [camelCase, plain] = [true, false].map((has) => keys.filter((key) => /[A-Z]/.test(key) === has).join('|'));
/** An option that has a flag, as the library spells it. One that is an ordinary word shows by the words around it. */
export const LIBRARY_NAME = new RegExp(
  [
    `\\b(?:${camelCase})\\b`,
    `(?<![\\w.])(?:csv|limits|columns|autofit|keep|tables)\\.(?!gz)[a-z]`,
    `(?<!-)\\b(?:${plain}) option\\b`,
    `\\b(?:with|[Ss]et|[Rr]aise|[Ll]eave) (?:${plain})(?:[.,:]| to| out)`,
  ].join('|'),
);
