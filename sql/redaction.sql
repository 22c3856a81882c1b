-- Redact a name however it is spelled, but not inside other words. A mask shows the name's length,
-- and a replacement hides it.
.load kmp

CREATE TABLE reports(body TEXT);
INSERT INTO reports VALUES ('Project Éclair (ECLAIR) needs more eclairs.');

SELECT kmp_replace(body, 'eclair', '[redacted]', 'nocase noaccent word') FROM reports;
--> Project [redacted] ([redacted]) needs more eclairs.

UPDATE reports SET body = kmp_mask(body, 'eclair', '█', 'nocase noaccent word');
SELECT body FROM reports;
--> Project ██████ (██████) needs more eclairs.
