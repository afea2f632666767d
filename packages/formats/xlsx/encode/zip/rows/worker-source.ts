/**
 * The build puts the bundled code of `worker.ts` here. A string survives an application's bundler, which a file that is
 * found by its path would not. Without it, as in the tests of the source, the calling thread does the work.
 */
export const WORKER_SOURCE: string = '';
