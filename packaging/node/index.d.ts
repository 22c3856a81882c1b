/** A connection that can load extensions, such as one of better-sqlite3. */
export interface Database {
  loadExtension(path: string): unknown;
}

/** The path of the kmp library in this package. */
export function getLoadablePath(): string;

/** Gives the connection the kmp_ functions. */
export function load(db: Database): void;
