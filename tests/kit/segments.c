/* Gives an index a segment made of any bytes, with the right checksums, so that they reach the code
 * that reads segments. src/index/stored/segment.h and chunks.h describe the form. */
#include "kit.h"

enum { INPUT_SIZE = 200, CHUNK_BYTES = 4000, SLICES = 2048, MOST_SEGMENT_BYTES = 3 * CHUNK_BYTES };

static size_t put_number(uint8_t *bytes, uint64_t number, size_t size) {
  for (size_t i = 0; i < size; i++)
    bytes[i] = (uint8_t)(number >> 8 * i);
  return size;
}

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

/* Mostly returns the right number, and now and then one that three bytes of the input choose. */
static uint64_t mostly(uint64_t right, const uint8_t *input) {
  return input[0] < 245 ? right : (uint64_t)input[1] << input[2] % 64;
}

/* Writes a key that 16 bytes of the input choose. Most are well formed. */
static size_t put_key(uint8_t *key, const uint8_t *input) {
  size_t size = input[0] < 240 ? 9 : input[0] % 12U;
  memcpy(key, input + 2, size);
  key[0] = (uint8_t)(input[1] < 250 ? input[1] % 4 + 1 : 5);
  return size;
}

/* Writes a segment that is mostly of the right shape, and returns its size. */
static size_t make_segment(const uint8_t *input, uint8_t *segment) {
  size_t count = input[0] % 12U + 1;
  size_t at = 6 * 8;
  size_t low_size = input[1] < 230 ? 0 : put_key(segment + at, input + 40);
  size_t high_size = input[2] < 230 ? 0 : put_key(segment + at + low_size, input + 56);
  at += low_size + high_size;
  uint64_t head[] = {count, low_size, high_size, input[3] % 2U, input[4], 1};
  for (size_t field = 0; field < COUNT_OF(head); field++)
    put_number(segment + 8 * field, mostly(head[field], input + 10 + 3 * field), 8);

  /* The first slice says which signatures continue a block. The first of them rarely does. */
  size_t slice_size = (count + 7) / 8;
  memset(segment + at, input[5] | input[6], SLICES * slice_size);
  put_number(segment + at, (input[7] & input[8] & 0xFEU) | (input[9] > 250), slice_size);
  at += SLICES * slice_size;

  uint8_t *key_table = segment + at;
  uint8_t *key_bytes = key_table + count;
  size_t key_end = 0;
  key_table[0] = 0;
  for (size_t i = 1; i < count; i++) {
    key_end += put_key(key_bytes + key_end, input + 72 + 9 * i);
    key_table[i] = (uint8_t)mostly(key_end, input + 28 + i);
  }
  return at + count + key_end;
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
    put_number(row + length, chunk_checksum(row, length, mix(mix(0, size), id)), 8);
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

static char *use_segment(sqlite3 *db, const uint8_t *input, bool may_be_damaged) {
  static const char *const uses[] = {
      "SELECT * FROM fuzzed_index('abc')",
      "SELECT * FROM fuzzed_index('abc') WHERE k < 'm' ORDER BY k DESC",
      "INSERT INTO fuzzed VALUES ('new', 'abc')",
      "SELECT * FROM fuzzed_index('abcd')",
      "INSERT INTO fuzzed_index(fuzzed_index) VALUES ('integrity-check')",
      "INSERT INTO fuzzed_index(fuzzed_index) VALUES ('refresh')",
      "SELECT * FROM fuzzed_index('abc')"};
  if (sqlite3_exec(db,
                   "CREATE TABLE IF NOT EXISTS fuzzed(k PRIMARY KEY, a);"
                   "CREATE VIRTUAL TABLE IF NOT EXISTS fuzzed_index USING kmp_index(fuzzed, a);"
                   "DELETE FROM fuzzed; INSERT INTO fuzzed VALUES (1, 'abc'), ('z', 'abcd');"
                   "INSERT INTO fuzzed_index(fuzzed_index) VALUES ('rebuild')",
                   NULL, NULL, NULL))
    return sqlite3_mprintf("no index: %s", sqlite3_errmsg(db));
  uint8_t segment[MOST_SEGMENT_BYTES];
  store_segment(db, segment, make_segment(input, segment));
  for (size_t i = 0; i < COUNT_OF(uses); i++) {
    int code = sqlite3_exec(db, uses[i], NULL, NULL, NULL) % 256;
    if (code != SQLITE_OK && !(code == SQLITE_CORRUPT && may_be_damaged))
      return sqlite3_mprintf("%s gave: %s", uses[i], sqlite3_errmsg(db));
  }
  return NULL;
}

char *check_segments(sqlite3 *db, const uint8_t *bytes, size_t size) {
  /* This input makes a sound segment with one block that has every bit. If the index called that
   * damaged, the checksums here would be wrong, and no other input would reach its reader. */
  static const uint8_t sound[INPUT_SIZE] = {[5] = 0xFF};
  uint8_t input[INPUT_SIZE] = {0};
  memcpy(input, bytes, size < sizeof input ? size : sizeof input);
  char *report = input[0] < 16 ? use_segment(db, sound, false) : NULL;
  return report ? report : use_segment(db, input, true);
}
