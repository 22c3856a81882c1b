development:
  adapter: sqlite3
  database: app.db
