import type { Command } from 'commander';
import type { S3Options } from '../dump/store/index.js';
import { given } from './flag-values.js';
import { printIgnored } from './print-report.js';

export interface S3Flags {
  s3Endpoint?: string;
  s3Region?: string;
}

export function addS3Flags(command: Command): Command {
  return command
    .option('--s3-endpoint <url>', 'the address of an S3-compatible server')
    .option('--s3-region <region>', 'the region of the S3 bucket (default: $AWS_REGION)');
}

export function s3Options(flags: S3Flags, location: string): S3Options | undefined {
  for (const [flag, value] of Object.entries({ '--s3-endpoint': flags.s3Endpoint, '--s3-region': flags.s3Region })) {
    if (value !== undefined && !/^s3:/i.test(location)) printIgnored(flag, 'the location is not an s3:// address');
  }
  return given({ endpoint: flags.s3Endpoint, region: flags.s3Region });
}
