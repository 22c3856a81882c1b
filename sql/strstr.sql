-- The convention of strStr and indexOf: count from 0, and give -1 if the needle is absent.
.load kmp

WITH cases(haystack, needle) AS (VALUES ('hello', 'll'), ('aaaaa', 'bba'), ('abc', ''))
SELECT kmp_find(haystack, needle) - 1 FROM cases;
--> 2
--> -1
--> 0
