let closedPort: InstanceType<typeof MessagePort> | undefined;

/**
 * Frees all the memory under a buffer now. zlib and sockets make a new buffer for every chunk, and since an export makes
 * almost no other garbage, tens of megabytes of them would wait for the collector. A message to a closed port is dropped
 * with whatever it was given; `ArrayBuffer.prototype.transfer` needs Node 21.
 */
export function releaseBuffer({ buffer }: ArrayBufferView): void {
  // Small buffers share one allocation, of about the pool's size.
  if (buffer.byteLength < 2 * Buffer.poolSize) return;
  if (!closedPort) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  closedPort.postMessage(undefined, [buffer as ArrayBuffer]);
}
