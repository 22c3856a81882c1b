/* Changes some bytes of a real segment and gives it the right checksums again, so that they reach
 * the code that reads segments. src/index/stored/segment.h and chunks.h describe the form. */
#include "kit.h"

enum { CHUNK_BYTES = 4000, MOST_SEGMENT_BYTES = 4 * CHUNK_BYTES, MOST_CHANGES = 8 };

static uint64_t mix(uint64_t sum, uint64_t word) {
  sum ^= word;
  return (sum << 29 | sum >> 35) * UINT64_C(0x9E3779B97F4A7C15) + 1;
}

static uint64_t chunk_checksum(const uint8_t *bytes, size_t size, uint64_t seed) {
  uint64_t lanes[4] = {0};
  uint64_t word = 0;
  size_t in_lanes = size / 32 * 32;
  for (size_t at = 0; at < in_lanes; at++) {
    word = word >> 8 | (uint64_t)bytes[at] << 56;
    if (at % 8 == 7)
      lanes[at / 8 % 4] = mix(lanes[at / 8 % 4], word);
  }
  for (size_t i = 0; i < 4; i++)
    seed = mix(seed, lanes[i]);
  for (size_t at = in_lanes; at < size; at++)
    seed = mix(seed, bytes[at]);
  return seed;
}

/* Makes an index with several pages of words, of which some are joined and some are singles.
 * Returns the size of its one segment, or 0 on failure. */
static size_t make_segment(sqlite3 *db, bool has_integer_keys, uint8_t *segment) {
  char *sql =
      sqlite3_mprintf("DROP TABLE IF EXISTS fuzzed_index; DROP TABLE IF EXISTS fuzzed;"
                      "CREATE TABLE fuzzed(k PRIMARY KEY, a);"
                      "WITH n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 150)"
                      " INSERT INTO fuzzed SELECT %s, printf('abc%%xDef commonstart%%x %%s', i, i "
                      "* 37, char(20000 + i %% 9))"
                      " FROM n; CREATE VIRTUAL TABLE fuzzed_index USING kmp_index(fuzzed, a)",
                      has_integer_keys ? "i * i" : "'k' || i");
  sqlite3_exec(db, sql, NULL, NULL, NULL);
  sqlite3_free(sql);
  sqlite3_stmt *chunks = NULL;
  sqlite3_prepare_v2(db, "SELECT bytes FROM fuzzed_index_chunks2 ORDER BY id", -1, &chunks, NULL);
  size_t size = 0;
  while (size < MOST_SEGMENT_BYTES && sqlite3_step(chunks) == SQLITE_ROW) {
    size_t length = (size_t)sqlite3_column_bytes(chunks, 0) - 8;
    memcpy(segment + size, sqlite3_column_blob(chunks, 0), length);
    size += length;
  }
  sqlite3_finalize(chunks);
  return size;
}

/* Four bytes of the input choose a change. Half of them fall on the head and the directory. */
static void change_segment(uint8_t *segment, size_t size, const uint8_t *input) {
  size_t at = ((size_t)input[0] << 8 | input[1]) % (input[2] & 1 ? size : 128);
  size_t length = input[2] < 200 ? 1 : input[2] - 199U;
  memset(segment + at, input[2] & 2 ? input[3] : segment[at] + input[3] % 3 - 1,
         length < size - at ? length : size - at);
}

/* The segment gets the id 1 and the seal 0. */
static void store_segment(sqlite3 *db, const uint8_t *segment, size_t size) {
  sqlite3_stmt *put = NULL;
  sqlite3_prepare_v2(db, "REPLACE INTO fuzzed_index_chunks2 VALUES (?1, ?2)", -1, &put, NULL);
  for (size_t at = 0; at < size; at += CHUNK_BYTES) {
    uint8_t row[CHUNK_BYTES + 8];
    size_t length = size - at < CHUNK_BYTES ? size - at : CHUNK_BYTES;
    uint64_t id = (1 << 20) + at / CHUNK_BYTES;
    memcpy(row, segment + at, length);
    uint64_t sum = chunk_checksum(row, length, mix(mix(0, size), id));
    for (size_t i = 0; i < 8; i++)
      row[length + i] = (uint8_t)(sum >> 8 * i);
    sqlite3_bind_int64(put, 1, (sqlite3_int64)id);
    sqlite3_bind_blob(put, 2, row, (int)length + 8, SQLITE_TRANSIENT);
    sqlite3_step(put);
    sqlite3_reset(put);
  }
  sqlite3_finalize(put);
  char sql[80];
  sqlite3_snprintf(sizeof sql, sql, "UPDATE fuzzed_index_segments2 SET seal = 0, size = %d",
                   (int)size);
  sqlite3_exec(db, sql, NULL, NULL, NULL);
}

static char *use_segment(sqlite3 *db, bool may_be_damaged) {
  static const char *const uses[] = {
      "SELECT * FROM fuzzed_index('start')",
      "SELECT * FROM fuzzed_index('abc1', 'wordstart') WHERE k < 'm' ORDER BY k DESC",
      "SELECT * FROM fuzzed_index('c2defcom', 'nocase nopunct')",
      "SELECT * FROM fuzzed_index('comonstarts', 'fuzzy')",
      "SELECT * FROM fuzzed_index('abc1 start', 'query') ORDER BY kmp_score DESC",
      "SELECT * FROM fuzzed_index('a d', 'smart') WHERE k < 'm' ORDER BY kmp_score DESC, k DESC",
      "SELECT * FROM fuzzed_index('comonstart 丢', 'question') ORDER BY kmp_score DESC LIMIT 9",
      "INSERT INTO fuzzed VALUES ('k5new', 'abc'), (50, 'def')",
      "SELECT * FROM fuzzed_index('commonstart4a ' || char(20002))",
      "SELECT * FROM fuzzed_index('comonstarts', 'smart') ORDER BY kmp_score DESC LIMIT 9",
      "INSERT INTO fuzzed_index(fuzzed_index) VALUES ('integrity-check')",
      "INSERT INTO fuzzed_index(fuzzed_index) VALUES ('refresh')",
      "SELECT * FROM fuzzed_index('abc')"};
  for (size_t i = 0; i < COUNT_OF(uses); i++) {
    int code = sqlite3_exec(db, uses[i], NULL, NULL, NULL) % 256;
    if (code != SQLITE_OK && !(code == SQLITE_CORRUPT && may_be_damaged))
      return sqlite3_mprintf("%s gave: %s", uses[i], sqlite3_errmsg(db));
  }
  return NULL;
}

/* Some inputs change nothing. If the index then saw damage, the checksums here would be wrong, and
 * no other input would reach its reader. */
char *check_segments(sqlite3 *db, const uint8_t *bytes, size_t size) {
  uint8_t input[2 + 4 * MOST_CHANGES] = {0};
  memcpy(input, bytes, size < sizeof input ? size : sizeof input);
  uint8_t segment[MOST_SEGMENT_BYTES];
  size_t segment_size = make_segment(db, input[0] & 1, segment);
  if (segment_size <= CHUNK_BYTES)
    return sqlite3_mprintf("no index of several chunks: %s", sqlite3_errmsg(db));
  size_t changes = input[1] < 200 ? 1 : input[1] % MOST_CHANGES;
  for (size_t i = 0; i < changes; i++)
    change_segment(segment, segment_size, input + 2 + 4 * i);
  store_segment(db, segment, segment_size);
  return use_segment(db, changes > 0);
}
