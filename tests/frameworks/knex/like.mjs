// Usage: like.mjs WORD. Prints the titles that whereLike finds.
import { db } from "./database.mjs";

console.log(await db("notes").whereLike("body", `%${process.argv[2]}%`).pluck("title"));
await db.destroy();
