-- Each match with up to ten characters on either side. Positions suit substr() in any language.
.load kmp

CREATE TABLE pages(id INTEGER PRIMARY KEY, body TEXT);
INSERT INTO pages(body) VALUES ('Über sieben Hügel führt der Weg zu sieben kleinen Dörfern.');

SELECT id, position,
       substr(body, max(position - 10, 1), min(position - 1, 10))
       || '[' || matched || ']' || substr(body, position + length, 10)
FROM pages, kmp_matches(body, 'sieben');
--> 1|6|Über [sieben] Hügel füh
--> 1|36|er Weg zu [sieben] kleinen D
