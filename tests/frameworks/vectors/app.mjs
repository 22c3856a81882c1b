// Gives the memories of docs/questions.md embeddings, and prints the ids that some questions recall.
import { db, recall } from "./recall.mjs";

// In place of a model's embeddings, these are points on a line.
const at = (place) => new Float32Array(384).fill(place);
const insert = db.prepare("INSERT INTO vectors SELECT id, user, ? FROM memories WHERE id = ?");
for (const [id, place] of [[1, 2], [2, 1], [3, 9], [4, 0]]) insert.run(at(place), id);

for (const [user, question] of [
  ["ana", "Who looks after the furnace?"], // No row has these words, so the vectors decide.
  ["ana", "When did we service the boiler?"],
  ["ana", "Is anyone allergic to peanuts?"],
  ["ben", "When did we service the boiler?"],
])
  console.log(recall(user, question, at(0)).map((memory) => memory.id).join(" "));
