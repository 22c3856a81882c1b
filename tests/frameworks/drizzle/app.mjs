// Usage: app.mjs TITLE BODY TYPED. Saves a note, and prints a search's titles, its snippets and its query plan.
import { sql } from "drizzle-orm";
import { db, search } from "./database.mjs";
import { notes } from "./schema.mjs";

const [title, body, typed] = process.argv.slice(2);
db.insert(notes).values({ title, body }).run();
const found = search(typed);
for (const column of ["title", "snippet"]) console.log(found.map((note) => note[column]).join("|"));
const all = db.all.bind(db);
db.all = (statement) => all(sql`EXPLAIN QUERY PLAN ${statement}`);
for (const step of search(typed)) console.log(step.detail);
