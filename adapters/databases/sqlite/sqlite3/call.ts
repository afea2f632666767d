import type { Callback, Sqlite3Database, Sqlite3Row } from '../driver.js';

export function call<Result>(start: (callback: Callback<Result>) => void): Promise<Result | undefined> {
  return new Promise((resolve, reject) => start((error, result) => (error ? reject(error) : resolve(result))));
}

export async function all(database: Sqlite3Database, sql: string, ...params: unknown[]): Promise<Sqlite3Row[]> {
  return (await call<Sqlite3Row[]>((done) => database.all(sql, params, done))) ?? [];
}
