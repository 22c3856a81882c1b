/* From SQL values to bytes and numbers, and back. */
#ifndef KMP_HOST_VALUES_H
#define KMP_HOST_VALUES_H

#include "base/buffer.h"
#include "host/errors.h"
#include "text/units.h"

/* Reads a BLOB's own bytes, or the UTF-8 of any other value, given the value's type. They last
 * until the value changes. It is false for NULL, and if memory is lacking. */
KMP_INLINE bool kmp_peek_as(sqlite3_value *value, int type, kmp_text *text) {
  /* Reading a constant BLOB as text would change it for later rows. */
  text->is_blob = type == SQLITE_BLOB;
  if (KMP_LIKELY(!text->is_blob)) {
    text->data.bytes = sqlite3_value_text(value);
    text->data.size = (size_t)sqlite3_value_bytes(value);
  } else {
    text->data.size = (size_t)sqlite3_value_bytes(value);
    text->data.bytes = text->data.size > 0 ? sqlite3_value_blob(value) : "";
  }
  return text->data.bytes != NULL;
}

/* The same for a value of any type, and lack of memory fails the job. */
KMP_INLINE bool kmp_read_text(kmp_job *job, sqlite3_value *value, kmp_text *text) {
  int type = sqlite3_value_type(value);
  return type != SQLITE_NULL && (kmp_peek_as(value, type, text) || kmp_fail(job, KMP_NO_MEMORY));
}

KMP_INLINE bool kmp_read_bytes(kmp_job *job, sqlite3_value *value, kmp_bytes *bytes) {
  kmp_text text;
  if (!kmp_read_text(job, value, &text))
    return false;
  bytes->bytes = text.data.bytes;
  bytes->size = text.data.size;
  return true;
}

KMP_INLINE bool kmp_any_null(int count, sqlite3_value **values) {
  for (int i = 0; i < count; i++) {
    if (sqlite3_value_type(values[i]) == SQLITE_NULL)
      return true;
  }
  return false;
}

/* Whether the value is TEXT and not a number. */
KMP_PRIVATE bool kmp_is_words(kmp_job *job, sqlite3_value *value);

/* Reads 3, 3.0 or '3', and refuses anything else or less than `least`. */
KMP_PRIVATE bool kmp_read_whole_number(kmp_job *job, sqlite3_value *value, const char *name,
                                       int64_t least, int64_t *number);

KMP_INLINE size_t kmp_longest_result(const kmp_job *job) {
  return (size_t)sqlite3_limit(kmp_connection_of(job)->db, SQLITE_LIMIT_LENGTH, -1);
}

KMP_INLINE void kmp_result_bytes(sqlite3_context *context, const void *bytes, size_t size,
                                 bool is_blob, void (*release)(void *)) {
  if (is_blob)
    sqlite3_result_blob64(context, bytes, size, release);
  else
    sqlite3_result_text64(context, bytes, size, release, SQLITE_UTF8);
}

/* Returns a copy of the text. */
KMP_INLINE void kmp_result_text(sqlite3_context *context, kmp_text text) {
  kmp_result_bytes(context, text.data.bytes, text.data.size, text.is_blob, SQLITE_TRANSIENT);
}

/* The same, for a text that is likely to be short and to be read by another function. */
KMP_PRIVATE void kmp_result_piece(sqlite3_context *context, kmp_text text);

/* Makes the buffer's bytes the result, and empties the buffer. It must have room for one byte
 * more. */
KMP_PRIVATE void kmp_result_buffer(sqlite3_context *context, kmp_buffer *buffer, bool is_blob);

/* Whether the bytes are this word, in any letter case of ASCII. */
KMP_INLINE bool kmp_spells(kmp_bytes bytes, const char *word) {
  return bytes.size == strlen(word) &&
         sqlite3_strnicmp((const char *)bytes.bytes, word, (int)bytes.size) == 0;
}

#endif
