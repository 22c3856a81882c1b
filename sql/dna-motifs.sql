-- Motifs in DNA overlap, so count with 'overlap'. Lower case often marks repeats: ignore it.
.load kmp

WITH reads(sequence) AS (VALUES ('GATATATGCatatACTT'))
SELECT kmp_count(sequence, 'ATAT', 'overlap nocase'),
       (SELECT group_concat(position, ' ') FROM kmp_matches(sequence, 'ATAT', 'nocase'))
FROM reads;
--> 3|2 4 10
