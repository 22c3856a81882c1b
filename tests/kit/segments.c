/* Gives an index a header made of any bytes, with the right checksum, so that they reach its
 * reader. */
#include "kit.h"

static size_t put_number(uint8_t *bytes, uint64_t number, size_t size) {
  for (size_t i = 0; i < size; i++)
    bytes[i] = (uint8_t)(number >> 8 * i);
  return size;
}

static size_t seal(uint8_t *bytes, size_t size, uint64_t seed) {
  uint64_t sum = seed + size;
  for (size_t at = 0; at < size; at++) {
    sum ^= (uint64_t)bytes[at] << at % 8 * 8;
    if (at % 8 == 7 || at + 1 == size)
      sum = (sum << 29 | sum >> 35) * UINT64_C(0x9E3779B97F4A7C15) + 1;
  }
  return size + put_number(bytes + size, sum, 8);
}

/* Mostly of the right shape. `bytes` has 200. */
static size_t make_header(const uint8_t *bytes, uint8_t *header) {
  size_t count = bytes[0] % 5U;
  size_t size =
      put_number(header, bytes[1] < 240 ? count : (uint64_t)bytes[2] << bytes[3] % 24, 4) +
      4 * (count + 1);
  for (size_t i = 0, start = size; i <= count; i++) {
    const uint8_t *key = bytes + 10 + 20 * i;
    size_t length = (i == 0 || i == count) && key[0] < 200 ? 0 : key[1] < 240 ? 9 : key[1] % 16U;
    memcpy(header + size, key + 4, length);
    header[size] = (uint8_t)(key[2] % 4 + 1 + (key[2] > 250));
    size += length;
    put_number(header + 4 + 4 * i, key[3] < 250 ? size - start : (uint64_t)key[4] << key[5] % 24,
               4);
  }
  return seal(header, size, 1);
}

static void put_blob(sqlite3 *db, const char *sql, const uint8_t *bytes, size_t size) {
  sqlite3_stmt *update = NULL;
  sqlite3_prepare_v2(db, sql, -1, &update, NULL);
  sqlite3_bind_blob(update, 1, bytes, (int)size, SQLITE_STATIC);
  sqlite3_step(update);
  sqlite3_finalize(update);
}

char *check_segments(sqlite3 *db, const uint8_t *bytes, size_t size) {
  static const char *const uses[] = {
      "SELECT * FROM fuzzed_index('abc')",
      "SELECT * FROM fuzzed_index('b') WHERE k < 'm' ORDER BY k DESC",
      "INSERT INTO fuzzed VALUES ('new', 'abc')",
      "INSERT INTO fuzzed_index(fuzzed_index) VALUES ('integrity-check')",
      "INSERT INTO fuzzed_index(fuzzed_index) VALUES ('refresh')",
      "SELECT * FROM fuzzed_index('abc')"};
  uint8_t padded[200] = {0};
  memcpy(padded, bytes, size < sizeof padded ? size : sizeof padded);
  if (sqlite3_exec(db,
                   "CREATE TABLE IF NOT EXISTS fuzzed(k PRIMARY KEY, a);"
                   "CREATE VIRTUAL TABLE IF NOT EXISTS fuzzed_index USING kmp_index(fuzzed, a);"
                   "DELETE FROM fuzzed; INSERT INTO fuzzed VALUES (1, 'abc'), ('z', 'abcd');"
                   "INSERT INTO fuzzed_index(fuzzed_index) VALUES ('rebuild')",
                   NULL, NULL, NULL))
    return sqlite3_mprintf("no index: %s", sqlite3_errmsg(db));
  uint8_t blob[1008];
  size_t header_size = make_header(padded, blob);
  put_blob(db, "UPDATE fuzzed_index_segments SET header = ?1", blob, header_size);
  uint64_t header_seal = 0;
  for (size_t i = 1; i <= 8; i++)
    header_seal = header_seal << 8 | blob[header_size - i];
  for (unsigned group = 0; group < 9; group++) {
    char sql[80];
    sqlite3_snprintf(sizeof sql, sql, "UPDATE fuzzed_index_slices SET bits = ?1 WHERE id = %u",
                     65536 + group);
    memset(blob, padded[4] | padded[5], sizeof blob);
    put_blob(db, sql, blob, seal(blob, group < 8 ? 1000 : 192, header_seal + group));
  }
  for (size_t i = 0; i < COUNT_OF(uses); i++) {
    int code = sqlite3_exec(db, uses[i], NULL, NULL, NULL) % 256;
    if (code != SQLITE_OK && code != SQLITE_CORRUPT)
      return sqlite3_mprintf("%s gave: %s", uses[i], sqlite3_errmsg(db));
  }
  return NULL;
}
