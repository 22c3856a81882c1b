-- A block list kept in a table. Write the subquery in the call itself: it runs once a statement,
-- and a row costs the same however long the list is.
.load kmp

CREATE TABLE blocked(word TEXT PRIMARY KEY);
INSERT INTO blocked VALUES ('darn'), ('heck'), ('free money');
CREATE TABLE comments(body TEXT);
INSERT INTO comments VALUES ('Darn, FREE MONEY!'), ('Check the darning needle.');

UPDATE comments
SET body = kmp_mask_any(body, (SELECT kmp_set(word) FROM blocked), '*', 'nocase word')
WHERE kmp_contains_any(body, (SELECT kmp_set(word) FROM blocked), 'nocase word');

SELECT body FROM comments;
--> ****, **********!
--> Check the darning needle.
