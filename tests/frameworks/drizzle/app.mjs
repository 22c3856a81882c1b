// Usage: app.mjs TITLE BODY TYPED. Saves a note, and prints the titles that a search finds.
import { db, search } from "./database.mjs";
import { notes } from "./schema.mjs";

const [title, body, typed] = process.argv.slice(2);
db.insert(notes).values({ title, body }).run();
console.log(search(typed).map((note) => note.title).join("|"));
