import type { Readable, Writable } from 'node:stream';
import { deserialize, serialize } from 'node:v8';
import { releaseBuffer } from '../../../../packages/core/index.js';
import type { Answer } from './messages.js';

// Answers have a pipe of their own, since the buffers of Node's channel cannot be freed, and would pile up by the
// tens of megabytes. Each is its length in four bytes, and then V8's serialisation.
const HEAD = 4;

export function writeAnswer(pipe: Writable, answer: Answer): void {
  const body = serialize(answer);
  const head = Buffer.alloc(HEAD);
  head.writeUInt32LE(body.length);
  pipe.write(head);
  pipe.write(body);
}

/** The vectors of an answer's batch are the receiver's own, and it may free them. */
export function readAnswers(pipe: Readable, receive: (answer: Answer) => void): void {
  const head = Buffer.alloc(HEAD);
  let target = head;
  let filled = 0;
  pipe.on('data', (chunk: Buffer) => {
    for (let at = 0; at < chunk.length; ) {
      const count = chunk.copy(target, filled, at);
      at += count;
      filled += count;
      if (filled < target.length) continue;
      if (target !== head) receive(deserialize(target));
      target = target === head ? Buffer.allocUnsafeSlow(head.readUInt32LE()) : head;
      filled = 0;
    }
    if (chunk.length === chunk.buffer.byteLength) releaseBuffer(chunk);
  });
}
