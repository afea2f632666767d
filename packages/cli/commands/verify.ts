import type { Command } from 'commander';
import { addS3Flags, type S3Flags, s3Options } from '../s3-flags.js';
import { counted, printable, sizeText } from '../text.js';

async function runVerify(run: string, flags: S3Flags & { json?: boolean }): Promise<void> {
  const [{ verifyDump }, { totalsOf }] = await Promise.all([
    import('../../dump/index.js'),
    import('../../dump/run/index.js'),
  ]);
  const { ok, manifest, problems } = await verifyDump(run, { s3: s3Options(flags, run) });
  const { files, rows, bytes } = totalsOf(manifest);
  if (flags.json) console.log(JSON.stringify({ ok, files, rows, bytes, problems }, undefined, 2));
  else if (ok)
    console.log(
      printable(
        `${manifest.run} is complete and unchanged: ${counted(files, 'file')}, ${counted(rows, 'row')}, ${sizeText(bytes)}.`,
      ),
    );
  else for (const { message } of problems) console.error(printable(`error: ${message}`));
  if (!ok) process.exitCode = 1;
}

export function addVerifyCommand(program: Command): void {
  const command = program
    .command('verify')
    .description("check a dump's files against its manifest")
    .argument('<run>', 'the folder or s3:// address of one run');
  addS3Flags(command).option('--json', 'print the outcome as JSON').action(runVerify);
}
