/** How long a second connection may take to pass on a request to cancel. */
export const CANCEL_TIMEOUT_MS = 5000;

/** A request to cancel is lost if it reaches the server ahead of the query, so it is sent again after this long. */
export const CANCEL_AGAIN_MS = 250;

/** What the promise gives, or `undefined` if it takes longer than this. No timer stays behind. */
export function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(resolve, milliseconds, undefined);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}
