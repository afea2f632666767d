import { constants } from 'node:os';
import { type Command, CommanderError } from 'commander';
import { type ErrorCode, hidePasswords } from '../core/index.js';
import { clearProgress } from './progress-line.js';
import { receivedSignal } from './stop-signal.js';
import { printable } from './text.js';

const USAGE_CODES: readonly ErrorCode[] = ['INVALID_OPTION', 'INVALID_NAME', 'INVALID_ADDRESS', 'INVALID_FORMULA'];
/** After a failure, how long a stalled pipe or an unanswered connection may keep the process alive. */
const LINGER_MS = 500;

/** A URL may be given in any argument's place, and whatever refuses it there quotes it. */
function withoutPasswords(message: string): string {
  const typed = [...process.argv.slice(2), process.env.DATABASE_URL ?? ''];
  // The mysql client takes its password as -pSECRET.
  return typed.reduce(hidePasswords, message).replace(/(unknown option '-p).+'/s, "$1***'");
}

/** Says what went wrong, without a stack trace, and gives the exit code. */
function explain(error: unknown, pipeClosed: boolean): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const signal = receivedSignal();
  if (signal) return 128 + constants.signals[signal];
  const { code, name, message } = error instanceof Error ? (error as Error & { code?: ErrorCode }) : Object(error);
  // Whoever closed the pipe, such as `head`, has all that it wants.
  if (pipeClosed && code === 'DESTINATION_CLOSED') return 0;
  console.error(
    `error: ${printable(withoutPasswords(message ?? String(error)))}${name === 'RowcastError' ? ` [${code}]` : ''}`,
  );
  return USAGE_CODES.includes(code) ? 2 : 1;
}

/** Runs the chosen command. Whatever it throws becomes a message and an exit code. */
export async function runProgram(program: Command): Promise<void> {
  let pipeClosed = false;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (['EPIPE', 'ECONNRESET', 'EOF'].includes(error.code ?? '')) pipeClosed = true;
    else process.exitCode = 1;
  });
  process.stderr.on('error', () => {});
  for (const command of [program, ...program.commands]) {
    command.configureOutput({ outputError: (message, write) => write(withoutPasswords(message)) });
  }
  try {
    await program.parseAsync();
  } catch (error) {
    clearProgress();
    process.exitCode = explain(error, pipeClosed);
    setTimeout(() => process.exit(), LINGER_MS).unref();
  }
}
