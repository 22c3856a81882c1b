#include "ext/values.h"

typedef struct {
  int type;
  int64_t integer;
  double real;
} numeric_value;

static numeric_value numeric_as(sqlite3_value *value, int type) {
  if (type == SQLITE_FLOAT)
    return (numeric_value){.type = type, .real = sqlite3_value_double(value)};
  return (numeric_value){.type = type,
                         .integer = type == SQLITE_INTEGER ? sqlite3_value_int64(value) : 0};
}

/* What SQLite reads the value as where a number is wanted. */
static numeric_value read_numeric(kmp_call *call, sqlite3_value *value) {
  int type = sqlite3_value_type(value);
  kmp_bytes text;
  if (type != SQLITE_TEXT || !kmp_read_bytes(call, value, &text) || text.bytes[0] > '9')
    return numeric_as(value, type);
  /* Converting changes a value, and a constant serves later rows too. */
  sqlite3_value *copy = sqlite3_value_dup(value);
  if (!copy) {
    kmp_fail(&call->job, KMP_NO_MEMORY);
    return numeric_as(value, type);
  }
  numeric_value number = numeric_as(copy, sqlite3_value_numeric_type(copy));
  sqlite3_value_free(copy);
  return number;
}

bool kmp_is_words(kmp_call *call, sqlite3_value *value) {
  return read_numeric(call, value).type == SQLITE_TEXT;
}

int kmp_quoted_size(kmp_bytes bytes) {
  enum { MOST_QUOTED = 40 };
  return (int)(bytes.size > MOST_QUOTED ? kmp_character_before(bytes, MOST_QUOTED + 1)
                                        : bytes.size);
}

static bool refuse_number(kmp_call *call, sqlite3_value *value, const char *name) {
  kmp_text text;
  if (!kmp_read_text(call, value, &text))
    return false;
  if (text.is_blob)
    return kmp_refuse(call, "%s must be a whole number, not a BLOB", name);
  return kmp_refuse(call, "%s must be a whole number of at most 64 bits, not '%.*s'", name,
                    kmp_quoted_size(text.data), text.data.bytes);
}

bool kmp_read_whole_number(kmp_call *call, sqlite3_value *value, const char *name, int64_t least,
                           int64_t *number) {
  numeric_value read = read_numeric(call, value);
  if (read.type == SQLITE_FLOAT && read.real >= -0x1p63 && read.real < 0x1p63 &&
      (double)(int64_t)read.real == read.real)
    read = (numeric_value){.type = SQLITE_INTEGER, .integer = (int64_t)read.real};
  if (read.type != SQLITE_INTEGER)
    return refuse_number(call, value, name);
  *number = read.integer;
  return *number >= least || kmp_refuse(call, "%s must be %lld or more, not %lld", name,
                                        (sqlite3_int64)least, (sqlite3_int64)*number);
}

void kmp_result_buffer(sqlite3_context *context, kmp_buffer *buffer, bool is_blob) {
  void (*release)(void *) = buffer->on_heap ? sqlite3_free : SQLITE_TRANSIENT;
  char *text = buffer->data;
  text[buffer->size] = '\0';
  /* Only when it measures a text itself does SQLite know that it is terminated. Otherwise the next
   * function to read it makes a copy, to add the terminator. */
  if (!is_blob && strlen(text) == buffer->size)
    sqlite3_result_text(context, text, -1, release);
  else
    kmp_result_bytes(context, text, buffer->size, is_blob, release);
  *buffer = (kmp_buffer){0};
}
