-- How many substrings have the form A+B+A, where A has at least k characters and B at least one?
.load kmp

WITH cases(string, k) AS (VALUES ('aaaaa', 1), ('abcabcabc', 2))
SELECT kmp_count_aba(string, k) FROM cases;
--> 6
--> 8
