// The test adds a migration that copies this table.
export const up = (db) =>
  db.schema.createTable("notes", (table) => {
    table.increments();
    table.text("title");
    table.text("body");
  });
export const down = (db) => db.schema.dropTable("notes");
