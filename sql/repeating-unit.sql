-- A signal repeats one unit, and the recording may stop in the middle of it. What is the shortest
-- unit that could have made it? And the shortest of which it is whole copies?
.load kmp

WITH recordings(signal) AS (VALUES ('cabcabca'), ('cabcab'))
SELECT substr(signal, 1, kmp_period(signal)), substr(signal, 1, kmp_period(signal, 'exact'))
FROM recordings;
--> cab|cabcabca
--> cab|cab
