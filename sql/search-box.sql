-- Search results as HTML, in which the stored text stays text.
--
-- Escaping before the search would let "amp" match inside "&amp;", and escaping after it would
-- escape the tags. So mark with two control characters, then escape and swap them in one pass.
-- Taking those two out of the text first keeps it from forging a mark.
.load kmp

CREATE TABLE posts(body TEXT);
INSERT INTO posts VALUES ('<b>Café</b> & CAFE au lait'), ('Tea'), ('One cafe' || char(1));

WITH search(term) AS (VALUES ('cafe'))
SELECT kmp_replace_map(
         kmp_highlight(kmp_replace_any(body, '["\u0001", "\u0002"]', ''),
                       term, char(1), char(2), 'nocase noaccent'),
         '{"&": "&amp;", "<": "&lt;", ">": "&gt;", "\"": "&quot;", "''": "&#39;",
           "\u0001": "<mark>", "\u0002": "</mark>"}')
FROM posts, search
WHERE kmp_contains(body, term, 'nocase noaccent')
ORDER BY kmp_count(body, term, 'nocase noaccent') DESC;
--> &lt;b&gt;<mark>Café</mark>&lt;/b&gt; &amp; <mark>CAFE</mark> au lait
--> One <mark>cafe</mark>
