/** A connection that can load extensions, such as one of better-sqlite3 or node:sqlite. */
export interface Database {
  loadExtension(path: string): unknown;
}

/** The path of this platform's library. It throws if the package has none. */
export function getLoadablePath(): string;

/** Gives the connection the kmp_ functions. */
export function load(db: Database): void;
