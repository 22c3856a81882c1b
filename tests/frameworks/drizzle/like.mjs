// Usage: like.mjs WORD. Prints the titles that like() finds.
import { like } from "drizzle-orm";
import { db } from "./database.mjs";
import { notes } from "./schema.mjs";

const found = db.select().from(notes).where(like(notes.body, `%${process.argv[2]}%`)).all();
console.log(found.map((note) => note.title));
