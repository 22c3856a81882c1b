-- kmp reads every row that it is given. On a large table, let FTS5's trigram index (SQLite 3.34,
-- patterns of three characters or more) choose the rows, and kmp give the exact positions.
.load kmp

CREATE VIRTUAL TABLE notes USING fts5(body, tokenize = 'trigram');
INSERT INTO notes VALUES ('Banana bandana'), ('Cherry pie'), ('An ananas');

SELECT notes.rowid, position, matched
FROM notes, kmp_matches(notes.body, 'ana', 'nocase')
WHERE notes MATCH '"ana"'
ORDER BY 1, 2;
--> 1|2|ana
--> 1|4|ana
--> 1|12|ana
--> 3|4|ana
--> 3|6|ana
