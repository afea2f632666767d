import { type Server, startMysql9, startPgbouncer, startPostgres18 } from './further-servers.js';
import { available } from './outside-tools.js';
import { program } from './programs.js';

/** By the name of the project in `vitest.config.ts`. The last server to start is the one that the tests talk to. */
const PROJECTS = {
  'MySQL 9': { dialect: 'mysql', programs: ['mysqld'], steps: [() => startMysql9()] },
  'PostgreSQL 18': { dialect: 'postgres', programs: ['postgres'], steps: [() => startPostgres18()] },
  pgbouncer: {
    dialect: 'postgres',
    programs: ['postgres', 'pgbouncer'],
    steps: [() => startPostgres18(), (behind: Server) => startPgbouncer(behind.url)],
  },
};

/** Vitest's global set-up of a project that runs the usual suites on a further server. `databases.ts` takes its URL. */
export async function setup(project) {
  const { dialect, programs, steps } = PROJECTS[project.name];
  const servers: Server[] = [];
  const stop = async () => {
    for (const server of servers) await server.stop();
  };
  try {
    if (programs.every((name) => available(`the program ${name}`, program(name) !== undefined)))
      for (const step of steps) servers.unshift(await step(servers[0]));
  } catch (error) {
    await stop();
    throw error;
  }
  project.provide('further', { name: project.name, urls: { [dialect]: servers[0]?.url } });
  return stop;
}
