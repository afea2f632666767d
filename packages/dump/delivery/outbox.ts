import { partialName, type Store } from '../store/index.js';

// A run whose email is still to be sent has a mark beside it, which outlasts a process that dies or is stopped.
const markOf = (run: string): string => `${run}.email`;

export function markUnsent(store: Store, run: string): Promise<void> {
  return store.begin(markOf(run));
}

export function clearUnsent(store: Store, run: string): Promise<void> {
  return store.discard(markOf(run));
}

/** The marked runs of all jobs, oldest first within each job. */
export async function unsentRuns(store: Store): Promise<string[]> {
  return (await store.list()).sort().flatMap((name) => {
    const run = name.slice(1, name.lastIndexOf('.email'));
    return name === partialName(markOf(run)) ? [run] : [];
  });
}
