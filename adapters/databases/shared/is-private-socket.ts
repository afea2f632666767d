import { Socket } from 'node:net';

/** Whether a driver's stream is Node's own socket, whose chunks reach nobody but the driver's one listener. */
export function isPrivateSocket(stream: unknown): boolean {
  if (!(stream instanceof Socket) || stream.listenerCount('data') !== 1) return false;
  const methods = ['emit', 'push', 'pause', 'resume'] as const;
  return methods.every((name) => stream[name] === Socket.prototype[name]);
}
