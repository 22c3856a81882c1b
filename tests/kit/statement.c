/* Runs SQL on a trial, and writes results in a notation that can be compared as a string: a number
 * as "12,", a TEXT in hex as "t4142," and a BLOB as "b00,". */
#include "kit.h"

static void write_hex(sqlite3_str *out, const uint8_t *bytes, size_t size) {
  for (size_t i = 0; i < size; i++) {
    char digits[] = {"0123456789abcdef"[bytes[i] / 16], "0123456789abcdef"[bytes[i] % 16]};
    sqlite3_str_append(out, digits, 2);
  }
}

void write_value(sqlite3_str *out, bool is_blob, const uint8_t *bytes, size_t size) {
  sqlite3_str_appendall(out, is_blob ? "b" : "t");
  write_hex(out, bytes, size);
  sqlite3_str_appendall(out, ",");
}

void write_sql_value(sqlite3_str *out, sqlite3_value *value) {
  int type = sqlite3_value_type(value);
  if (type == SQLITE_TEXT || type == SQLITE_BLOB) {
    const uint8_t *bytes = sqlite3_value_blob(value);
    write_value(out, type == SQLITE_BLOB, bytes, (size_t)sqlite3_value_bytes(value));
  } else {
    sqlite3_str_appendf(out, "%s,", sqlite3_value_text(value));
  }
}

char *finish_string(sqlite3_str *built) {
  char *finished = sqlite3_str_finish(built);
  return finished ? finished : sqlite3_mprintf("");
}

bool read_string(sqlite3_value *value, string *target) {
  target->size = (size_t)sqlite3_value_bytes(value);
  if (target->size > 0 && target->size <= MAX_STRING)
    memcpy(target->bytes, sqlite3_value_blob(value), target->size);
  return target->size <= MAX_STRING;
}

static void write_json_string(sqlite3_str *out, const string *keyword) {
  sqlite3_str_appendall(out, "\"");
  for (size_t i = 0; i < keyword->size; i++) {
    uint8_t byte = keyword->bytes[i];
    if (byte < ' ' || byte == '"' || byte == '\\' || byte == '\'')
      sqlite3_str_appendf(out, "\\u%04x", byte);
    else
      sqlite3_str_appendchar(out, 1, (char)byte);
  }
  sqlite3_str_appendall(out, "\"");
}

/* Keyword k is replaced by "<k>". A set has its keywords as BLOBs. */
static char *list_as_sql(const trial *input) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  bool is_json = input->form == JSON_LIST;
  sqlite3_str_appendall(sql, is_json ? "'{" : "(SELECT kmp_set(column1, column2) FROM (VALUES");
  for (size_t k = 0; k < input->keyword_count; k++) {
    sqlite3_str_appendall(sql, k > 0 ? "," : "");
    if (is_json) {
      write_json_string(sql, &input->keywords[k]);
      sqlite3_str_appendf(sql, ":\"<%d>\"", (int)k);
    } else {
      sqlite3_str_appendall(sql, "(x'");
      write_hex(sql, input->keywords[k].bytes, input->keywords[k].size);
      sqlite3_str_appendf(sql, "','<%d>')", (int)k);
    }
  }
  if (input->form == PADDED_SET)
    sqlite3_str_appendall(sql, " UNION ALL SELECT filler(length), '' FROM kmp_prefixes(filler())");
  sqlite3_str_appendall(sql, is_json ? "}'" : "))");
  return sqlite3_str_finish(sql);
}

char *pattern_as_sql(const trial *input) {
  if (input->allowed)
    return sqlite3_mprintf("kmp_except(%z, %z)", list_as_sql(input), list_as_sql(input->allowed));
  return input->form == ONE_PATTERN ? sqlite3_mprintf("?2") : list_as_sql(input);
}

sqlite3_stmt *prepare_for_trial(sqlite3 *db, const trial *input, const char *sql) {
  sqlite3_stmt *query = NULL;
  sqlite3_prepare_v2(db, sql, -1, &query, NULL);
  if (input->is_blob)
    sqlite3_bind_blob(query, 1, input->text.bytes, (int)input->text.size, SQLITE_TRANSIENT);
  else
    sqlite3_bind_text(query, 1, (const char *)input->text.bytes, (int)input->text.size,
                      SQLITE_TRANSIENT);
  if (input->form == ONE_PATTERN)
    sqlite3_bind_blob(query, 2, input->keywords[0].bytes, (int)input->keywords[0].size,
                      SQLITE_TRANSIENT);
  char options[OPTIONS_SIZE];
  write_trial_options(input, options);
  sqlite3_bind_text(query, 3, options, -1, SQLITE_TRANSIENT);
  return query;
}

void write_rows(sqlite3 *db, const trial *input, const char *sql, sqlite3_str *out) {
  sqlite3_stmt *query = prepare_for_trial(db, input, sql);
  while (query && sqlite3_step(query) == SQLITE_ROW) {
    for (int i = 0; i < sqlite3_column_count(query); i++)
      write_sql_value(out, sqlite3_column_value(query, i));
  }
  if (!query || sqlite3_finalize(query) != SQLITE_OK)
    sqlite3_str_appendall(out, sqlite3_errmsg(db));
}
