import type { AddressInfo } from 'node:net';
import { type ParsedMail, simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

/** A mail server on loopback. `refusals` has the reply codes that a recipient gets in turn, before it is accepted. */
export async function startSmtp(refusals: Record<string, number[]> = {}) {
  const mails: (ParsedMail & { recipients: string[] })[] = [];
  const refuse = (responseCode: number) => Object.assign(new Error('Not now'), { responseCode });
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    closeTimeout: 1,
    onAuth: ({ password }, _session, done) => done(password === 'p@ss word' ? null : refuse(535), { user: 'me' }),
    onRcptTo({ address }, _session, done) {
      const code = refusals[address]?.shift();
      done(code ? refuse(code) : null);
    },
    async onData(stream, { envelope }, done) {
      mails.push({ ...(await simpleParser(stream)), recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
  }).on('error', () => {});
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  return { mails, url: `smtp://me:p%40ss%20word@127.0.0.1:${(server.server.address() as AddressInfo).port}` };
}
