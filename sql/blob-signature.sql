-- Where a PNG image begins inside a BLOB. In a BLOB, positions count bytes.
.load kmp

CREATE TABLE files(name TEXT, data BLOB);
INSERT INTO files VALUES ('mail', x'00ff0089504e470d0a1a0a0000'), ('other', x'89504e00');

SELECT name, position - 1 AS offset FROM files, kmp_matches(data, x'89504e470d0a1a0a');
--> mail|3
