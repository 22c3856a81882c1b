/* Reads whole numbers from arguments, and returns texts as results. */
#include "host/values.h"

#include "keywords/json.h"

typedef enum { NOT_A_NUMBER, DIGITS, TOO_MANY_DIGITS, DECIMAL } number_kind;

static const char spaces[] = " \t\n\v\f\r";

static const char *after_sign(const char *text) {
  return text + (*text == '+' || *text == '-');
}

static size_t count_digits(const char *text) {
  return strspn(text, "0123456789");
}

/* What kind of number a text spells. It must end with a NUL. sqlite3_value_numeric_type could tell,
 * but it changes a constant for later rows, and some hosts crash if it is given a copy. */
static number_kind number_kind_of(kmp_bytes text) {
  const char *sign = (const char *)text.bytes + strspn((const char *)text.bytes, spaces);
  const char *digits = after_sign(sign);
  size_t whole = count_digits(digits);
  const char *end = digits + whole;
  size_t fraction = *end == '.' ? count_digits(end + 1) : 0;
  end += (*end == '.') + fraction;
  if ((*end == 'e' || *end == 'E') && count_digits(after_sign(end + 1)) > 0)
    end = after_sign(end + 1) + count_digits(after_sign(end + 1));
  if (whole + fraction == 0 || end + strspn(end, spaces) != (const char *)text.bytes + text.size)
    return NOT_A_NUMBER;
  if (end != digits + whole)
    return DECIMAL;
  return kmp_fits_64_bits((kmp_bytes){(const uint8_t *)digits, whole}, *sign == '-')
             ? DIGITS
             : TOO_MANY_DIGITS;
}

static number_kind number_kind_of_value(kmp_job *job, sqlite3_value *value, int type) {
  kmp_bytes text;
  if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
    return type == SQLITE_INTEGER ? DIGITS : DECIMAL;
  return type == SQLITE_TEXT && kmp_read_bytes(job, value, &text) ? number_kind_of(text)
                                                                  : NOT_A_NUMBER;
}

bool kmp_is_words(kmp_job *job, sqlite3_value *value) {
  return sqlite3_value_type(value) == SQLITE_TEXT &&
         number_kind_of_value(job, value, SQLITE_TEXT) == NOT_A_NUMBER;
}

static bool refuse_number(kmp_job *job, sqlite3_value *value, const char *name) {
  kmp_text text;
  if (!kmp_read_text(job, value, &text))
    return false;
  if (text.is_blob)
    return kmp_refuse(job, "%s must be a whole number, not a BLOB", name);
  return kmp_refuse(job, "%s must be a whole number of at most 64 bits, not '%.*s'", name,
                    kmp_quoted_size(text.data), text.data.bytes);
}

bool kmp_read_whole_number(kmp_job *job, sqlite3_value *value, const char *name, int64_t least,
                           int64_t *number) {
  number_kind kind = number_kind_of_value(job, value, sqlite3_value_type(value));
  double real = kind == DECIMAL ? sqlite3_value_double(value) : 0;
  bool is_whole = real >= -0x1p63 && real < 0x1p63 && (double)(int64_t)real == real;
  if (kind != DIGITS && (kind != DECIMAL || !is_whole))
    return refuse_number(job, value, name);
  *number = kind == DIGITS ? sqlite3_value_int64(value) : (int64_t)real;
  return *number >= least || kmp_refuse(job, "%s must be %lld or more, not %lld", name,
                                        (sqlite3_int64)least, (sqlite3_int64)*number);
}

void kmp_result_buffer(sqlite3_context *context, kmp_buffer *buffer, bool is_blob) {
  KMP_ASSERT(buffer->size < buffer->capacity);
  void (*release)(void *) = buffer->on_heap ? sqlite3_free : SQLITE_TRANSIENT;
  char *text = buffer->data;
  text[buffer->size] = '\0';
  /* SQLite knows that a text ends with a NUL only if it has measured the text itself. Otherwise the
   * next function to read it makes a copy, to add the NUL. */
  if (!is_blob && strlen(text) == buffer->size)
    sqlite3_result_text(context, text, -1, release);
  else
    kmp_result_bytes(context, text, buffer->size, is_blob, release);
  *buffer = (kmp_buffer){0};
}

void kmp_result_piece(sqlite3_context *context, kmp_text text) {
  uint8_t room[256];
  if (text.data.size >= sizeof room) {
    kmp_result_text(context, text);
    return;
  }
  kmp_buffer copy = {memcpy(room, text.data.bytes, text.data.size), text.data.size, sizeof room,
                     false};
  kmp_result_buffer(context, &copy, text.is_blob);
}
