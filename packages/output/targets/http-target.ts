import type { Socket } from 'node:net';
import type { RowcastError } from '../../core/index.js';
import type { Cancellation } from '../cancellation.js';
import { downloadHeaders } from '../download-headers.js';
import type { FileOptions } from '../options.js';
import { type NodeWritable, StreamTarget } from './stream-target.js';
import { closedEarly } from './target.js';

type HeaderValue = number | string | readonly string[];

/** A response of `node:http`, of `node:http2` or of a framework that extends them. */
interface HttpResponse extends NodeWritable {
  readonly headersSent: boolean;
  readonly socket: Socket | null;
  /** Only in HTTP/1. */
  readonly chunkedEncoding?: boolean;
  /** Only in HTTP/2. */
  readonly stream?: { readonly destroyed: boolean };
  hasHeader(name: string): boolean;
  setHeader(name: string, value: HeaderValue): unknown;
}

/** What rowcast uses of a Fastify reply. */
export interface FastifyReplyLike {
  readonly raw: HttpResponse;
  hijack(): unknown;
  getHeaders(): Record<string, HeaderValue | undefined>;
}

export function isHttpResponse(value: object): value is HttpResponse {
  return 'setHeader' in value && 'writeHead' in value;
}

export function isFastifyReply(value: object): value is FastifyReplyLike {
  return 'hijack' in value && 'raw' in value;
}

/** Leaves the response alone until the first byte, so that the application can still answer with an error. */
export class HttpTarget extends StreamTarget {
  readonly #response: HttpResponse;
  readonly #reply: FastifyReplyLike | undefined;
  #options: FileOptions = {};
  #started = false;

  constructor(response: HttpResponse, cancellation: Cancellation, reply?: FastifyReplyLike) {
    super(response, cancellation, 'the response');
    this.#response = response;
    this.#reply = reply;
  }

  get headersSent(): boolean {
    return this.#response.headersSent;
  }

  override async open(options: FileOptions): Promise<void> {
    this.#options = options;
    if (this.#response.stream?.destroyed || this.#response.socket?.destroyed) throw closedEarly(undefined);
    await super.open(options);
  }

  override async write(chunk: Uint8Array): Promise<void> {
    this.#start();
    await super.write(chunk);
  }

  override async commit(): Promise<void> {
    this.#start();
    await super.commit();
  }

  #start(): void {
    if (this.#started) return;
    this.#started = true;
    const response = this.#response;
    this.#reply?.hijack();
    if (response.headersSent) return;
    // Fastify keeps its headers, such as those for CORS, apart from the raw response.
    for (const [name, value] of Object.entries(this.#reply?.getHeaders() ?? {})) {
      if (value !== undefined) response.setHeader(name, value);
    }
    const keepsName = this.#options.filename === undefined && response.hasHeader('Content-Disposition');
    for (const [name, value] of Object.entries(downloadHeaders(this.#options))) {
      if (!keepsName || name !== 'Content-Disposition') response.setHeader(name, value);
    }
  }

  override async abandon(failure: RowcastError): Promise<void> {
    // A response that the application has ended, as a timeout middleware does, is its own answer.
    const answered = !this.#started && this.#response.writableEnded;
    if ((this.#started || this.#response.headersSent) && !answered) await super.abandon(failure);
    else this.release();
  }

  protected override destroy(failure: RowcastError): void {
    const response = this.#response;
    try {
      // Without chunks, as for nginx's HTTP/1.0, an orderly close would pass for the end of the file.
      if (response.chunkedEncoding === false) response.socket?.resetAndDestroy();
    } catch {
      // Only plain TCP can be reset.
    }
    // HTTP/2 reports NO_ERROR unless it gets one. In HTTP/1 it would reach the server's clientError listeners.
    response.destroy?.(response.stream ? failure : undefined);
  }
}
