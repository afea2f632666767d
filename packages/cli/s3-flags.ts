import type { Command } from 'commander';
import type { S3Options } from '../dump/store/index.js';
import { given } from './flag-values.js';

export interface S3Flags {
  s3Endpoint?: string;
  s3Region?: string;
}

export function addS3Flags(command: Command): Command {
  return command
    .option('--s3-endpoint <url>', 'the address of an S3-compatible server')
    .option('--s3-region <region>', 'default: $AWS_REGION');
}

export function s3Options(flags: S3Flags): S3Options | undefined {
  return given({ endpoint: flags.s3Endpoint, region: flags.s3Region });
}
