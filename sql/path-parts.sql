-- A path's last part and its extension. A start of -1 searches backward from the end.
.load kmp

WITH paths(path) AS (VALUES ('/srv/www/archive.tar.gz'), ('v1.2/README'), ('.profile')),
     names(name) AS (SELECT substr(path, kmp_find(path, '/', -1) + 1) FROM paths)
SELECT name,
       CASE WHEN kmp_find(name, '.', -1) > 1 THEN substr(name, kmp_find(name, '.', -1) + 1) END
FROM names;
--> archive.tar.gz|gz
--> README|
--> .profile|
