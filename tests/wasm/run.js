// Usage: run.js DIRECTORY FILE. Prints the answer to each line of SQL in the file, as the C driver does.
"use strict";
const fs = require("node:fs");

require("./sqlite.js")(process.argv[2]).then((db) => {
  for (const sql of fs.readFileSync(process.argv[3], "utf8").trimEnd().split("\n")) {
    const resultRows = [];
    try {
      db.exec({ sql, rowMode: "array", resultRows });
      console.log(resultRows.flat().map((value) => value ?? "NULL").join(" "));
    } catch (error) {
      console.log(`Error: ${error.message}`);
    }
  }
});
