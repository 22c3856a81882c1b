// Usage: app.mjs TITLE BODY TYPED. Saves a note, and prints the titles that a search finds.
import { db, search } from "./database.mjs";

const [title, body, typed] = process.argv.slice(2);
await db("notes").insert({ title, body });
console.log((await search(typed)).map((note) => note.title).join("|"));
await db.destroy();
