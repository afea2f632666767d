import { type Command, Option } from 'commander';

export const OUTPUT_HELP = '.xlsx, .xml, .csv, .tsv, .xls, .zip or .csv.gz, or - for standard output';

/** Commander gives a flag two spellings at most, so the third is a flag that stores its value under the same name. */
class OutFlag extends Option {
  override attributeName(): string {
    return 'output';
  }
}

/** Adds `-o`, `--output` and `--out`, which all set `output`. */
export function addOutputFlag(command: Command, value: string, help: string, isRequired: boolean): Command {
  return command
    .addOption(new Option(`-o, --output ${value}`, help).makeOptionMandatory(isRequired))
    .addOption(new OutFlag(`--out ${value}`, 'the same as --output'));
}
