import { createHash, getFips } from 'node:crypto';
import type * as Sdk from '@aws-sdk/client-s3';
import type { Pulse } from './store.js';

type Request = Parameters<Awaited<ReturnType<Sdk.S3Client['config']['signer']>>['sign']>[0];

interface Presigner {
  presign(request: Request, options: object): Promise<Request>;
}

/** In seconds. It is longer than a run's default timeout. */
const SIGNATURE_LIFE = 86_400;

/** Every compatible server knows this checksum, and a bucket with Object Lock refuses a write that has none. */
export function addContentMd5(client: Sdk.S3Client): void {
  if (getFips()) return;
  client.middlewareStack.add(
    (next) => (call) => {
      const { method, headers, body } = call.request as Request;
      if (method === 'PUT')
        headers['content-md5'] = createHash('md5')
          .update(body ?? '')
          .digest('base64');
      return next(call);
    },
    { step: 'build' },
  );
}

/** Has the SDK work out the address of a write, and puts the signature in that address. */
export async function signWithoutSending(client: Sdk.S3Client, command: Sdk.PutObjectCommand): Promise<Pulse> {
  let built: Request | undefined;
  command.middlewareStack.add(
    () => async (call) => {
      built = call.request as Request;
      return { response: {}, output: { $metadata: {} } };
    },
    { step: 'finalizeRequest', priority: 'high' },
  );
  await client.send(command);
  const request = built as Request;
  const kept = Object.entries(request.headers).filter(([name]) =>
    /^(?:host|content-md5|x-amz-checksum-.*)$/i.test(name),
  );
  const headers = { ...Object.fromEntries(kept), 'x-amz-content-sha256': 'UNSIGNED-PAYLOAD' };
  const signer = (await client.config.signer()) as unknown as Presigner;
  const options = { expiresIn: SIGNATURE_LIFE, signingService: 's3', signingRegion: await client.config.region() };
  const signed = await signer.presign({ ...request, headers }, options);
  const query = Object.entries(signed.query ?? {}).map(
    ([name, value]) => `${name}=${encodeURIComponent(String(value))}`,
  );
  const { host, ...others } = signed.headers;
  return { url: `${signed.protocol}//${host}${signed.path}?${query.join('&')}`, headers: others };
}
