import { beforeEach } from 'vitest';

// pgbouncer forgets a client's key for cancelling once that client is gone, so nothing can stop such a query.
beforeEach(({ task, skip }) => skip(task.name.startsWith('stops a sleeping query whose connection was cut')));
