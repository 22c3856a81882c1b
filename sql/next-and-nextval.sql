-- The textbook's table for a pattern: j, its jth character, next[j] and nextval[j], all from 1.
.load kmp

SELECT length, substr(kmp_text, length, 1), next, nextval FROM kmp_prefixes('ababaaaba');
--> 1|a|0|0
--> 2|b|1|1
--> 3|a|1|0
--> 4|b|2|1
--> 5|a|3|0
--> 6|a|4|4
--> 7|a|2|2
--> 8|b|2|1
--> 9|a|3|0
