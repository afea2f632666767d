// Loaded ahead of each measured Node process: hands its peak memory in kilobytes, and its processor seconds, to the harness.
import { readFileSync, writeSync } from 'node:fs';

function peak() {
  // On Linux, maxRSS starts from the size of the process that forked this one.
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
}

process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  writeSync(3, `${peak()} ${(user + system) / 1e6}`);
});
