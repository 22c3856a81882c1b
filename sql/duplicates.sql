-- Find names that differ only in spelling, and then keep new ones out. kmp_fold is a key, not for
-- display. Every connection that writes the table must load kmp.
.load kmp

CREATE TABLE shops(name TEXT);
INSERT INTO shops VALUES ('Joe’s Café'), ('JOE''S  CAFE'), ('Ｔｅａ House');

SELECT group_concat(name, ' = ') FROM shops GROUP BY kmp_fold(name, 'loose') HAVING count(*) > 1;
--> Joe’s Café = JOE'S  CAFE

DELETE FROM shops WHERE rowid NOT IN (SELECT min(rowid) FROM shops GROUP BY kmp_fold(name, 'loose'));
CREATE UNIQUE INDEX one_of_each ON shops(kmp_fold(name, 'loose'));
INSERT OR IGNORE INTO shops VALUES ('tea house');
SELECT name FROM shops WHERE kmp_fold(name, 'loose') = kmp_fold('TEA HOUSE', 'loose');
--> Ｔｅａ House
