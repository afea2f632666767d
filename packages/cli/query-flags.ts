import type { Command } from 'commander';
import { RowcastError } from '../core/index.js';
import { repeated, wholeNumber } from './flag-values.js';

const KINDS = ['table', 'sql', 'file'] as const;

/** One `--table`, `--sql` or `--file`, with the `--param` and `--sheet` that go with it. */
export interface Query {
  kind: (typeof KINDS)[number];
  text: string;
  params: string[];
  sheet?: string;
}

/** A flag's value, and the index of the query before it, which is -1 ahead of the first. */
interface Placed {
  text: string;
  after: number;
}

function refuse(message: string): never {
  throw new RowcastError('INVALID_OPTION', message);
}

function assignParams(queries: readonly Query[], params: readonly Placed[]): void {
  for (const { text, after } of params) {
    const owners = (after < 0 ? queries : [queries[after]]).filter(({ kind }) => kind !== 'table');
    if (owners.length === 0) refuse('--param does not apply to --table. Put each --param after its --sql or --file.');
    for (const owner of owners) owner.params.push(text);
  }
}

function assignSheets(queries: readonly Query[], sheets: readonly Placed[]): void {
  for (const [index, { text, after }] of sheets.entries()) {
    const owner = queries[queries.length === 1 ? 0 : sheets.length === queries.length ? index : after];
    if (!owner || (owner.sheet ?? text) !== text)
      refuse(
        'It is unclear which query a --sheet names. Put each --sheet after the --table, --sql or --file that it names.',
      );
    if (queries.some((other) => other !== owner && other.sheet?.toLowerCase() === text.toLowerCase()))
      refuse(`Two queries have the --sheet ${JSON.stringify(text)}. Give each a name of its own.`);
    owner.sheet = text;
  }
}

export function addQueryFlags(command: Command): Command {
  return command
    .option('--table <name>', 'a table or view, as name or schema.name; repeat it for more sheets', repeated)
    .option('-c, --sql <text>', 'an SQL query; repeat it for more sheets', repeated)
    .option('--file <path>', 'a file that holds a query, or - for standard input; repeatable', repeated)
    .option('--param <value>', 'the value for the next $1 or ? of the query before it; repeatable', repeated)
    .option('--limit <rows>', 'write only this many rows of each table or query', wholeNumber);
}

/** Commander does not keep the order among different flags. The result gives the queries once it has parsed them. */
export function followQueries(command: Command): () => Query[] {
  const queries: Query[] = [];
  const params: Placed[] = [];
  const sheets: Placed[] = [];
  command.options.find(({ long }) => long === '--sheet')?.argParser(repeated);
  for (const kind of KINDS) command.on(`option:${kind}`, (text: string) => queries.push({ kind, text, params: [] }));
  command.on('option:param', (text: string) => params.push({ text, after: queries.length - 1 }));
  command.on('option:sheet', (text: string) => sheets.push({ text, after: queries.length - 1 }));
  return () => {
    if (queries.length === 0) refuse('Say what to export, with --table, --sql or --file.');
    if (queries.filter(({ kind, text }) => kind === 'file' && text === '-').length > 1)
      refuse('Only one query can come from standard input. Give --file - only once.');
    assignParams(queries, params);
    assignSheets(queries, sheets);
    return queries;
  };
}
