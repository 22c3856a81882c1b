-- Every occurrence of a pattern, and the pattern's border array (its prefix function).
.load kmp

SELECT (SELECT group_concat(position, ' ') FROM kmp_matches('ABABABC', 'ABA')),
       (SELECT group_concat(border, ' ') FROM kmp_prefixes('ABA'));
--> 1 3|0 0 1
