import { once } from 'node:events';
import { createServer } from 'node:http';
import * as http2 from 'node:http2';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { exportQuery, exportResponse, exportRows, exportStream, FORMATS } from '../../packages/rowcast/index.js';
import { hasDatabase, series, testDatabase } from '../support/databases.js';
import { eventually, expectWhole, KINDS, never, noisyRows, watchedRows } from '../support/downloads.js';

const broken = new Error('broken');

async function listen(server) {
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

/** Each application sets a header of its own, and answers a failure with its own 500, as its framework does that. */
const APPLICATIONS = {
  'node:http': (data, options, watch) =>
    createServer((_, response) => {
      response.setHeader('x-app', 'mine');
      watch(exportQuery(data, response, options)).catch((error) => {
        if (!response.headersSent) response.writeHead(500).end(error.code);
      });
    }),
  Express: (data, options, watch) =>
    createServer(
      express()
        .get('/', (_, response) => watch(exportQuery(data, response.set('x-app', 'mine'), options)))
        .use((error, _request, response, _next) => response.headersSent || response.status(500).end(error.code)),
    ),
  async Fastify(data, options, watch) {
    const app = Fastify()
      .get('/', (_, reply) => watch(exportQuery(data, reply.header('x-app', 'mine'), options)))
      .setErrorHandler((error, _, reply) => reply.code(500).send(error.code));
    await app.ready();
    return app.server;
  },
  Hono(data, options, watch) {
    const app = new Hono()
      .use((context, next) => next().then(() => context.header('x-app', 'mine')))
      .get('/', (context) => {
        const response = exportResponse(data, { ...options, signal: context.req.raw.signal });
        watch(response.then(({ report }) => report));
        return response;
      })
      .onError((error, context) => context.text(error.code, 500));
    // Its server logs a body that breaks off.
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    return createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  },
};

const db = testDatabase('postgres');
const pool = db.open({ pool: { min: 0, max: 1 } });
const LEFT = /^(DESTINATION_CLOSED|ABORTED)$/;

describe.each(Object.entries(APPLICATIONS))('a download from %s', (_, application) => {
  async function serve(data, options) {
    let outcome: Promise<unknown>;
    const watch = (run) => {
      outcome = run.catch((error) => error);
      return run;
    };
    const url = await listen(await application(data, options, watch));
    return { url, outcome: () => outcome };
  }

  describe.each(KINDS)('as $extension', ({ extension, options }) => {
    const filename = `Umsätze "Q1".${extension}`;

    it('arrives whole, with its type and name', async () => {
      const { url, outcome } = await serve(noisyRows(1500), { filename });
      const response = await fetch(url);
      await expectWhole(extension, await response.arrayBuffer(), 1500);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'x-app': 'mine',
        'content-type': expect.stringContaining(options.gzip ? 'application/gzip' : FORMATS[options.format].mimeType),
        'content-disposition': `attachment; filename="Ums_tze \\"Q1\\".${extension}"; filename*=UTF-8''Ums%C3%A4tze%20%22Q1%22.${extension}`,
      });
      expect(await outcome()).toMatchObject({ rows: 1500 });
    });

    it.runIf(hasDatabase('postgres'))("leaves a slow query's failure to the application", async () => {
      const query = pool.raw('select 1 / (n - 1) from (select pg_sleep(0.05), (random() * 0)::int + 1 as n) t');
      const response = await fetch((await serve(query, { filename })).url);
      expect([response.status, await response.text()]).toEqual([500, 'QUERY_FAILED']);
      expect(response.headers.get('content-disposition')).toBeNull();
    });

    // XLS has no first byte before its last row.
    it.runIf(extension !== 'xls')('visibly fails when the source fails after the first byte', async () => {
      let fail: (error: Error) => void;
      const failure = new Promise((_, reject) => {
        fail = reject;
      });
      failure.catch(() => {});
      const { url, outcome } = await serve(
        watchedRows(20_000, () => failure),
        { filename, lookahead: 10 },
      );
      const response = await fetch(url);
      fail(broken);
      expect(response.status).toBe(200);
      await expect(response.arrayBuffer()).rejects.toThrow('terminated');
      expect(await outcome()).toMatchObject({ code: 'SOURCE_FAILED', cause: broken });
    });
  });

  describe.runIf(hasDatabase('postgres'))('whose client leaves', () => {
    async function busyBackends() {
      const others = db.knex('pg_stat_activity').whereRaw('pid <> pg_backend_pid()').where({ datname: db.name });
      return (await others.whereNot({ state: 'idle' }).where({ backend_type: 'client backend' })).length;
    }

    async function expectStopped(outcome) {
      expect((await outcome).code).toMatch(LEFT);
      await eventually(async () => expect(await busyBackends()).toBe(0));
      expect((await pool.raw('select 1 as one')).rows).toEqual([{ one: 1 }]);
    }

    it('before the first byte stops the query on the server', async () => {
      const { url, outcome } = await serve(pool.raw('select pg_sleep(100)'), {});
      const client = new AbortController();
      fetch(url, client).catch(() => {});
      await eventually(async () => expect(await busyBackends()).toBe(1));
      client.abort();
      await expectStopped(outcome());
    });

    it.each(['csv', 'xlsx'])('among the bytes of %s stops it too', async (format) => {
      const query = pool.raw(`select n, md5(n::text) from ${series('postgres', 1e9)}`);
      const { url, outcome } = await serve(query, { format, lookahead: 10 });
      await (await fetch(url)).body.cancel();
      await expectStopped(outcome());
    });
  });
});

describe('Fastify', () => {
  it('gets a download through inject(), and through send() with its hooks', async () => {
    const app = Fastify()
      .addHook('onSend', async (_, reply) => void reply.header('x-hook', 'ran'))
      .get('/reply', (_, reply) => exportRows(noisyRows(3000), reply))
      .get('/send', (_, reply) => reply.send(exportStream(noisyRows(3000))))
      .get('/broken', (_, reply) => reply.send(exportStream(watchedRows(1, () => Promise.reject(broken)))));
    await expectWhole('xlsx', (await app.inject('/reply')).rawPayload, 3000);
    const sent = await app.inject('/send');
    await expectWhole('xlsx', sent.rawPayload, 3000);
    expect([sent.headers['x-hook'], (await app.inject('/broken')).statusCode]).toEqual(['ran', 500]);
  });
});

describe('a response', () => {
  const STREAMED = { format: 'csv', lookahead: 10 } as const;
  const failingLate = () => watchedRows(20_000, () => Promise.reject(broken));

  it('keeps a name that the application has set, and the status', async () => {
    const server = createServer((_, response) => {
      response.statusCode = 201;
      exportRows([[1]], response.setHeader('Content-Disposition', 'inline'), { format: 'csv' });
    });
    const response = await fetch(await listen(server));
    expect([response.status, response.headers.get('content-disposition')]).toEqual([201, 'inline']);
  });

  it('that the application ends by itself stops the export, and arrives', async () => {
    let outcome: Promise<unknown>;
    const server = createServer((_, response) => {
      const rows = watchedRows(1, () => response.writeHead(503).end('too slow') && never());
      outcome = exportRows(rows, response).catch((error) => error);
    });
    expect(await (await fetch(await listen(server))).text()).toBe('too slow');
    expect(await outcome).toMatchObject({ code: 'DESTINATION_CLOSED' });
  });

  it('whose client left before the call reads no row', async () => {
    const [server, client, rows] = [createServer(), new AbortController(), watchedRows(1)];
    fetch(await listen(server), client).catch(() => {});
    const [, response] = await once(server, 'request');
    client.abort();
    await once(response, 'close');
    await expect(exportRows(rows, response)).rejects.toMatchObject({ code: 'DESTINATION_CLOSED' });
    expect(rows.state.started).toBe(false);
  });

  it('in HTTP/1.0, where a close would pass for the end, is reset by a late failure', async () => {
    const server = createServer((_, response) => {
      // Node takes a reset that arrives together with data for a plain end, so the client gets its data first.
      const fail = async () => {
        await vi.waitUntil(() => socket.bytesRead === response.socket.bytesWritten, 10_000);
        throw broken;
      };
      exportRows(watchedRows(20_000, fail), response, STREAMED).catch(() => {});
    });
    const socket = connect(Number(new URL(await listen(server)).port), '127.0.0.1');
    socket.write('GET / HTTP/1.0\r\n\r\n');
    await expect(buffer(socket)).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  it('in HTTP/2 arrives whole, fails visibly, and notices a client that leaves', async () => {
    const sources = { '/whole': noisyRows(3000), '/broken': failingLate(), '/left': watchedRows(20_000, never) };
    const outcomes = {};
    const server = http2.createServer(({ url }, response) => {
      outcomes[url] = exportRows(sources[url], response, STREAMED).catch((error) => error);
    });
    const session = http2.connect(await listen(server));
    onTestFinished(() => session.destroy());
    await expectWhole('csv', await buffer(session.request({ ':path': '/whole' })), 3000);
    await expect(buffer(session.request({ ':path': '/broken' }))).rejects.toThrow('NGHTTP2_INTERNAL_ERROR');
    const leaving = session.request({ ':path': '/left' });
    await once(leaving, 'response');
    leaving.close(http2.constants.NGHTTP2_CANCEL);
    expect(await Promise.all(Object.values(outcomes))).toMatchObject([
      { rows: 3000 },
      { code: 'SOURCE_FAILED' },
      { code: 'DESTINATION_CLOSED' },
    ]);
  });
});
