// Usage: node bench/wasm.js DIRECTORY, where that is what `make wasm` wrote. Prints the time of
// SQLite's own functions over kmp's, on 30 MB of dict-gcide, as the best of seven rounds.
"use strict";
const fs = require("node:fs");
const zlib = require("node:zlib");

const text = zlib.gunzipSync(fs.readFileSync("/usr/share/dictd/gcide.dict.dz")).toString("utf8", 0, 30e6);

/** @type {[string, string][]} */
const races = [
  ["kmp_contains(body, 'harbinger')", "instr(body, 'harbinger') > 0"],
  ["kmp_contains(body, 'harbinger', 'nocase')", "body LIKE '%harbinger%'"],
  ["kmp_contains(body, 'harbinger', 'loose')", "body LIKE '%harbinger%'"],
];

require("../tests/wasm/sqlite.js")(process.argv[2]).then((db) => {
  for (const size of [30, 2000]) {
    db.exec("DROP TABLE IF EXISTS rows; CREATE TABLE rows(body); BEGIN");
    const insert = db.prepare("INSERT INTO rows VALUES (?)");
    for (let at = 0; at < text.length; at += size) insert.bind([text.slice(at, at + size)]).stepReset();
    insert.finalize();
    db.exec("COMMIT");
    for (const race of races) {
      const best = [Infinity, Infinity];
      for (let round = 0; round < 7; round++) {
        const answers = race.map((expression, i) => {
          const start = performance.now();
          const answer = db.selectValue(`SELECT sum(${expression}) FROM rows`);
          best[i] = Math.min(best[i], performance.now() - start);
          return answer;
        });
        if (answers[0] !== answers[1]) throw new Error(`${race.join(" and ")} differ`);
      }
      console.log(`${size} B rows: ${race[0]} ${best[0].toFixed(1)} ms; ${race[1]} ${(best[1] / best[0]).toFixed(2)} times that`);
    }
  }
});
