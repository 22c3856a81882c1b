-- The sum, over all prefixes, of the longest period that is shorter than the prefix.
.load kmp

SELECT sum(longest_period) FROM kmp_prefixes('babababa');
--> 24
