import type { Command } from 'commander';

/** The `NAME=VALUE` flags whose values for one name add up. */
const CUMULATIVE = ['dump --where', 'dump --omit'];

function refuseRepeats(command: Command): void {
  const seen = new Map<string, { flag: string; value: unknown }>();
  for (const option of command.options) {
    const flag = `--${option.name()}`;
    const once = (key: string, value: unknown, what = ''): void => {
      const earlier = seen.get(key);
      seen.set(key, { flag, value });
      if (!earlier || earlier.value === value) return;
      // The values stay out of the message, as one may be a secret.
      const fault =
        earlier.flag === flag
          ? `${flag} is given twice${what}, with different values`
          : `${earlier.flag} and ${flag} contradict each other`;
      command.error(`error: ${fault}. Give only one of them.`);
    };
    // Commander's own listener has stored the value by now.
    command.on(`option:${option.name()}`, () => {
      const key = option.attributeName();
      const value: unknown = command.getOptionValue(key);
      if (!Array.isArray(value)) return once(key, value);
      const last: unknown = value.at(-1);
      if (Array.isArray(last) && !CUMULATIVE.includes(`${command.name()} ${flag}`))
        once(`${key}=${last[0]}`, last[1], ` for ${JSON.stringify(last[0])}`);
    });
  }
}

/** Commander keeps the last of a flag's values in silence. This makes differing ones a usage error, in every command. */
export function refuseRepeatedFlags(program: Command): void {
  program.commands.forEach(refuseRepeats);
}
