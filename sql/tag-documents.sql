-- Tag documents by their keywords. The column `keyword` is spelled as in the list, so it joins
-- back to the table whatever the case in the text.
.load kmp

CREATE TABLE tags(term TEXT PRIMARY KEY, tag TEXT);
INSERT INTO tags VALUES ('SQLite', 'databases'), ('index', 'databases'), ('AVX2', 'hardware');
CREATE TABLE documents(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO documents(body) VALUES ('An INDEX in sqlite'), ('SQLite with avx2'), ('Indexing');

SELECT id, tag, count(*)
FROM documents
CROSS JOIN kmp_matches_any(body, (SELECT kmp_set(term) FROM tags), 'nocase word')
CROSS JOIN tags ON term = keyword
GROUP BY id, tag;
--> 1|databases|2
--> 2|databases|1
--> 2|hardware|1
