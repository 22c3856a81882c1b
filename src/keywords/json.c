#include "cache/json.h"

#include "host/values.h"

/* From 3.42 json_each takes JSON5. A list must mean the same on every host, so there json_valid
 * keeps it to JSON. Older hosts have no need, and their json_valid hides a lack of memory. */
static const char *entries_query(void) {
  return sqlite3_libversion_number() < 3042000
             ? "SELECT key, value, type FROM json_each(?1)"
             : "SELECT key, value, type FROM json_each(iif(json_valid(?1), ?1, '?'))";
}

enum { KEY_COLUMN, VALUE_COLUMN, TYPE_COLUMN };

typedef struct {
  kmp_job *job;
  sqlite3_stmt *entries;
  bool is_object;
  bool has_stand_ins;
  kmp_buffer restored[2]; /* by column */
} json_reader;

static bool begins_with(kmp_bytes text, size_t offset, const char *prefix) {
  size_t size = strlen(prefix);
  return size <= text.size - offset && memcmp(text.bytes + offset, prefix, size) == 0;
}

/* A file in another encoding would parse, and then silently match nothing. */
static bool check_encoding(kmp_job *job, kmp_text json) {
  kmp_bytes text = json.data;
  if (begins_with(text, 0, "\xFF\xFE") || begins_with(text, 0, "\xFE\xFF") ||
      memchr(text.bytes, 0, text.size))
    return kmp_refuse(job, "the keyword list looks like UTF-16 or binary data, but JSON must be "
                           "UTF-8: save it as UTF-8, or " KMP_LIST_FORMS);
  for (size_t start = 0, end = 0; json.is_blob && start < text.size; start = end) {
    end = kmp_character_end(text, start);
    if (kmp_decode(text.bytes + start, end - start) == KMP_INVALID_CODE)
      return kmp_refuse(job,
                        "the keyword list is not UTF-8 at byte %lld, as JSON must be: save it as "
                        "UTF-8, or use kmp_set for keywords that are bytes",
                        (sqlite3_int64)start + 1);
  }
  return true;
}

/* Older hosts cut a string short at \u0000. So it travels as U+0001 and '0', and U+0001 itself as
 * U+0001 and '1'. Leaves `escaped` empty if there is no need. */
static bool add_stand_ins(kmp_job *job, kmp_bytes json, kmp_buffer *escaped) {
  size_t copied = 0;
  for (size_t at = 0; at < json.size; at++) {
    if (json.bytes[at] != '\\')
      continue;
    if (begins_with(json, at, "\\u0000") || begins_with(json, at, "\\u0001")) {
      const uint8_t ending[] = {'1', json.bytes[at + 5]};
      if (!kmp_buffer_append(job, escaped, json.bytes + copied, at + 5 - copied) ||
          !kmp_buffer_append(job, escaped, ending, sizeof ending))
        return false;
      copied = at + 6;
    }
    at++;
  }
  return copied == 0 || kmp_buffer_append(job, escaped, json.bytes + copied, json.size - copied);
}

static bool read_column(json_reader *self, int column, kmp_bytes *string) {
  kmp_job *job = self->job;
  string->bytes = sqlite3_column_text(self->entries, column);
  string->size = (size_t)sqlite3_column_bytes(self->entries, column);
  if (!string->bytes)
    return kmp_fail(job, KMP_NO_MEMORY);
  if (!self->has_stand_ins)
    return true;
  kmp_buffer *restored = &self->restored[column];
  restored->size = 0;
  for (size_t at = 0; at < string->size; at++) {
    uint8_t byte = string->bytes[at] == 1 ? string->bytes[++at] & 1 : string->bytes[at];
    if (!kmp_buffer_append(job, restored, &byte, 1))
      return false;
  }
  *string = kmp_buffer_bytes(restored);
  return true;
}

static bool add_entry(json_reader *self, kmp_list *list, sqlite3_int64 number) {
  const char *type = (const char *)sqlite3_column_text(self->entries, TYPE_COLUMN);
  if (!type)
    return kmp_fail(self->job, KMP_NO_MEMORY);
  bool is_nested = strcmp(type, "array") == 0 || strcmp(type, "object") == 0;
  if (is_nested || strcmp(type, "true") == 0 || strcmp(type, "false") == 0)
    return kmp_refuse(self->job,
                      "entry %lld of the keyword list is %s%s, not a string or a "
                      "number: " KMP_LIST_FORMS,
                      number, is_nested ? "a nested " : "", type);
  int stored_as = sqlite3_column_type(self->entries, VALUE_COLUMN);
  if (stored_as == SQLITE_FLOAT && strcmp(type, "integer") == 0)
    return kmp_refuse(self->job,
                      "entry %lld of the keyword list is a number too long to keep its digits: "
                      "write it as a JSON string, in double quotes",
                      number);

  kmp_bytes value = KMP_NO_BYTES;
  if (stored_as != SQLITE_NULL && !read_column(self, VALUE_COLUMN, &value))
    return false;
  if (!self->is_object)
    return kmp_list_add(self->job, list, value, KMP_NO_BYTES, 0);
  kmp_bytes key;
  return read_column(self, KEY_COLUMN, &key) &&
         kmp_list_add(self->job, list, key, value,
                      stored_as == SQLITE_NULL ? 0 : KMP_KEYWORD_HAS_REPLACEMENT);
}

static bool read_entries(json_reader *self, kmp_bytes json, kmp_list *list) {
  kmp_job *job = self->job;
  sqlite3 *db = kmp_connection_of(job)->db;
  int result = sqlite3_prepare_v2(db, entries_query(), -1, &self->entries, NULL);
  if (result == SQLITE_OK)
    result = sqlite3_bind_text64(self->entries, 1, (const char *)json.bytes, json.size,
                                 SQLITE_STATIC, SQLITE_UTF8);
  for (sqlite3_int64 number = 1; result == SQLITE_OK || result == SQLITE_ROW; number++) {
    result = sqlite3_step(self->entries);
    if (result == SQLITE_ROW && !add_entry(self, list, number))
      return false;
  }
  if (result == SQLITE_NOMEM || result == SQLITE_INTERRUPT)
    return kmp_fail(job, result == SQLITE_NOMEM ? KMP_NO_MEMORY : KMP_INTERRUPTED);
  return result == SQLITE_DONE ||
         kmp_refuse(job, "cannot read the keyword list (%s): " KMP_LIST_FORMS, sqlite3_errmsg(db));
}

bool kmp_read_json_list(kmp_job *job, kmp_text json, kmp_list *list) {
  if (!check_encoding(job, json))
    return false;
  size_t start = begins_with(json.data, 0, "\xEF\xBB\xBF") ? 3 : 0;
  while (start < json.data.size && strchr(" \t\r\n", json.data.bytes[start]))
    start++;
  kmp_bytes text = {json.data.bytes + start, json.data.size - start};
  json_reader self = {.job = job, .is_object = begins_with(text, 0, "{")};
  if (!self.is_object && !begins_with(text, 0, "["))
    return kmp_refuse(job, "the keyword list '%.*s' is not a JSON array or object: " KMP_LIST_FORMS,
                      kmp_quoted_size(text), text.bytes);

  kmp_buffer escaped = {0};
  bool is_read = add_stand_ins(job, text, &escaped);
  self.has_stand_ins = escaped.size > 0;
  is_read =
      is_read && read_entries(&self, self.has_stand_ins ? kmp_buffer_bytes(&escaped) : text, list);
  sqlite3_finalize(self.entries);
  kmp_buffer_free(&self.restored[KEY_COLUMN]);
  kmp_buffer_free(&self.restored[VALUE_COLUMN]);
  kmp_buffer_free(&escaped);
  return is_read;
}
