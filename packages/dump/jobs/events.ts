import type { ErrorCode } from '../../core/index.js';

export const LEVELS = {
  'scheduler.started': 'info',
  'scheduler.stopped': 'info',
  'worker.started': 'info',
  'worker.stopped': 'info',
  'job.scheduled': 'info',
  'run.started': 'info',
  'run.succeeded': 'info',
  'run.skipped': 'info',
  'run.stopped': 'warn',
  'run.warning': 'warn',
  'run.retrying': 'warn',
  'run.failed': 'error',
  'table.started': 'info',
  'table.written': 'info',
  'email.sent': 'info',
  'email.skipped': 'info',
  'email.failed': 'error',
  'hook.failed': 'error',
  'queue.error': 'error',
} as const;

/** One line of the log. Later releases may add events and fields. */
export interface DumpEvent {
  time: string;
  level: 'info' | 'warn' | 'error';
  event: keyof typeof LEVELS;
  job?: string;
  run?: string;
  table?: string;
  /** The name of the period that the run reports on. */
  period?: string;
  /** The time of the job's next run. */
  next?: string;
  attempt?: number;
  location?: string;
  files?: number;
  rows?: number;
  bytes?: number;
  seconds?: number;
  removed?: string[];
  code?: ErrorCode;
  message?: string;
}
