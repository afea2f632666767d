/** Waits for work that may never settle, but no more than `grace` milliseconds once `signal` has fired. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal, reason: () => unknown, grace = 0): Promise<T> {
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const abandon = (): void => reject(reason());
    const onAbort = (): void => {
      if (grace === 0) abandon();
      else timer = setTimeout(abandon, grace);
    };
    if (signal.aborted) onAbort();
    else signal.addEventListener('abort', onAbort, { once: true });
    work.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      signal.removeEventListener('abort', onAbort);
    });
  });
}
