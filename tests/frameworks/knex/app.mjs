// Usage: app.mjs TITLE BODY TYPED. Saves a note, and prints a search's titles, its snippets and its query plan.
import { db, search } from "./database.mjs";

const [title, body, typed] = process.argv.slice(2);
await db("notes").insert({ title, body });
const found = await search(typed);
for (const column of ["title", "snippet"]) console.log(found.map((note) => note[column]).join("|"));
const { sql, bindings } = search(typed).toSQL();
for (const step of await db.raw(`EXPLAIN QUERY PLAN ${sql}`, bindings)) console.log(step.detail);
await db.destroy();
