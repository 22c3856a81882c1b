-- How many pieces with a given design can be cut from a strip of cloth? Pieces cannot overlap,
-- which is how kmp_count counts unless told otherwise.
.load kmp

WITH orders(strip, design) AS (VALUES ('abcde', 'a3'), ('aaaaaa', 'aa'))
SELECT kmp_count(strip, design) FROM orders;
--> 0
--> 3
