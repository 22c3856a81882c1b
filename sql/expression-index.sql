-- An index on the part after the last '@'. Every connection that writes the table must load kmp.
.load kmp

CREATE TABLE accounts(address TEXT);
CREATE INDEX by_domain ON accounts(substr(address, kmp_find(address, '@', -1) + 1));
INSERT INTO accounts VALUES ('sales@example.com'), ('"a@b"@example.org'), ('root@example.org');

-- INDEXED BY is only here to fail if the index could not serve.
SELECT address FROM accounts INDEXED BY by_domain
WHERE substr(address, kmp_find(address, '@', -1) + 1) = 'example.org';
--> "a@b"@example.org
--> root@example.org
