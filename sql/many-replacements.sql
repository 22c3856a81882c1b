-- Many replacements in one pass. The longest keyword wins, and a replacement is not searched
-- again, so two words can even trade places.
.load kmp

CREATE TABLE edits(old TEXT, new TEXT);
INSERT INTO edits VALUES ('left', 'right'), ('right', 'left'), ('right now', 'at once');

SELECT kmp_replace_map('Turn left right now, then right.', (SELECT kmp_set(old, new) FROM edits));
--> Turn right at once, then left.
