-- The first occurrence at or after a given position; 0 if there is none.
.load kmp

SELECT column1, kmp_find('babaacbababcbababcbcbc', 'bc', column1) FROM (VALUES (1), (12), (22));
--> 1|11
--> 12|17
--> 22|0
