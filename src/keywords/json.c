/* Reads a keyword list from JSON as RFC 8259 defines it, except that values may not nest. */
#include "keywords/json.h"

#include "text/file.h"

typedef struct {
  kmp_job *job;
  kmp_bytes json;
  size_t at;
  long long entry; /* the number of the current entry, from 1, for error messages */
} json_reader;

/* A value as a keyword or a replacement. It points into the JSON, or into itself. */
typedef struct {
  kmp_bytes bytes;
  bool is_null;
  kmp_buffer unescaped;
  char number[KMP_DECIMAL_SIZE];
} json_value;

/* Returns 0 at the end. No valid JSON has that byte, so nothing accepts it. */
static uint8_t next_byte(const json_reader *self) {
  KMP_ASSERT(self->at <= self->json.size);
  return self->at < self->json.size ? self->json.bytes[self->at] : 0;
}

static bool take_word(json_reader *self, const char *word) {
  bool is_there = kmp_has_prefix(kmp_slice(self->json, self->at, self->json.size), word);
  self->at += is_there ? strlen(word) : 0;
  return is_there;
}

static bool take_one_of(json_reader *self, const char *bytes) {
  bool is_there = next_byte(self) && strchr(bytes, next_byte(self));
  self->at += is_there;
  return is_there;
}

static void skip_space(json_reader *self) {
  while (next_byte(self) <= ' ' && take_one_of(self, " \t\r\n") && kmp_tick(self->job, 1))
    continue;
}

static bool refuse_here(json_reader *self, const char *expected) {
  kmp_place place = kmp_place_in_file(self->json, self->at);
  kmp_bytes rest = kmp_slice(self->json, self->at, self->json.size);
  return kmp_refuse(self->job,
                    "cannot read the keyword list (malformed JSON at line %lld, column %lld: "
                    "expected %s, not %s%.*s%s): " KMP_LIST_FORMS,
                    place.line, place.column, expected, rest.size ? "'" : "the end",
                    kmp_quoted_size(rest), rest.bytes, rest.size ? "'" : "");
}

static bool take_hex(json_reader *self, uint32_t *code) {
  *code = 0;
  for (size_t i = 0; i < 4; i++, self->at++) {
    uint32_t digit = next_byte(self) - (uint32_t)'0';
    uint32_t letter = (next_byte(self) | 0x20U) - 'a';
    if (digit >= 10 && letter >= 6)
      return refuse_here(self, "four hex digits after \\u");
    *code = *code * 16 + (digit < 10 ? digit : letter + 10);
  }
  return true;
}

/* Reads on from a backslash. Half a surrogate pair stands for its own three bytes, as in SQLite. */
static bool read_escape(json_reader *self, uint32_t *code) {
  KMP_ASSERT(self->json.bytes[self->at - 1] == '\\');
  static const char letters[] = "\"\\/bfnrt";
  uint8_t letter = next_byte(self);
  if (take_one_of(self, letters)) {
    *code = (uint8_t) "\"\\/\b\f\n\r\t"[strchr(letters, letter) - letters];
    return true;
  }
  if (!take_one_of(self, "u"))
    return refuse_here(self, "one of \" \\ / b f n r t u after a backslash");
  if (!take_hex(self, code))
    return false;
  size_t after = self->at;
  uint32_t low = 0;
  if (kmp_is_high_surrogate(*code) && take_word(self, "\\u") && !take_hex(self, &low))
    return false;
  if (kmp_is_low_surrogate(low))
    *code = kmp_join_surrogates(*code, low);
  else
    self->at = after;
  return true;
}

/* Reads on from the opening quote. */
static bool read_json_string(json_reader *self, json_value *value) {
  KMP_ASSERT(self->json.bytes[self->at - 1] == '"');
  value->unescaped.size = 0;
  for (;;) {
    size_t start = self->at;
    size_t end = start;
    const uint8_t *bytes = self->json.bytes;
    while (end < self->json.size && bytes[end] >= ' ' && bytes[end] != '"' && bytes[end] != '\\')
      end++;
    self->at = end;
    value->bytes = kmp_slice(self->json, start, end);
    bool is_last = next_byte(self) == '"';
    if (!is_last && next_byte(self) != '\\')
      return refuse_here(self, "a closing quote, with line breaks and tabs written as \\n and \\t");
    self->at++;
    if (!kmp_tick(self->job, end - start + 1))
      return false;
    /* Each escape adds a byte, so a string with nothing unescaped yet is one slice of the JSON. */
    KMP_ASSERT(value->unescaped.size > 0 || bytes[start - 1] == '"');
    if (is_last && value->unescaped.size == 0)
      return true;
    uint32_t code = 0;
    uint8_t escaped[KMP_MAX_CODE_SIZE];
    if (!kmp_buffer_append(self->job, &value->unescaped, value->bytes.bytes, value->bytes.size))
      return false;
    value->bytes = kmp_buffer_bytes(&value->unescaped);
    if (is_last)
      return true;
    if (!read_escape(self, &code) ||
        !kmp_buffer_append(self->job, &value->unescaped, escaped, kmp_encode(code, escaped)))
      return false;
  }
}

static bool take_digits(json_reader *self) {
  size_t start = self->at;
  while (next_byte(self) - (unsigned)'0' < 10)
    self->at++;
  return self->at > start || refuse_here(self, "a digit");
}

static bool read_json_number(json_reader *self, json_value *value) {
  size_t start = self->at;
  bool is_negative = take_one_of(self, "-");
  if (!take_one_of(self, "0") && !take_digits(self))
    return false;
  size_t whole_end = self->at;
  if (take_one_of(self, ".") && !take_digits(self))
    return false;
  if (take_one_of(self, "eE")) {
    take_one_of(self, "+-");
    if (!take_digits(self))
      return false;
  }
  value->bytes = kmp_slice(self->json, start, self->at);
  if (self->at > whole_end) {
    size_t size = kmp_spell_decimal(value->bytes, value->number);
    value->bytes = (kmp_bytes){(const uint8_t *)value->number, size};
    return kmp_tick(self->job, self->at - start + 100);
  }
  kmp_bytes digits = kmp_slice(self->json, start + is_negative, self->at);
  KMP_ASSERT(digits.size == 1 || (digits.size > 1 && digits.bytes[0] != '0'));
  if (digits.bytes[0] == '0')
    value->bytes = digits;
  return kmp_fits_64_bits(digits, is_negative) ||
         kmp_refuse(self->job,
                    "entry %lld of the keyword list is a number too long to keep its digits: "
                    "write it as a JSON string, in double quotes",
                    self->entry);
}

static bool read_json_value(json_reader *self, json_value *value) {
  uint8_t first = next_byte(self);
  value->bytes = KMP_NO_BYTES;
  value->is_null = false;
  if (first == '"') {
    self->at++;
    return read_json_string(self, value);
  }
  if (first == '-' || first - (unsigned)'0' < 10)
    return read_json_number(self, value);
  if (take_word(self, "null"))
    return value->is_null = true;
  const char *kind = first == '['               ? "a nested array"
                     : first == '{'             ? "a nested object"
                     : take_word(self, "true")  ? "true"
                     : take_word(self, "false") ? "false"
                                                : NULL;
  if (!kind)
    return refuse_here(self, "a string in double quotes, or a number");
  return kmp_refuse(
      self->job, "entry %lld of the keyword list is %s, not a string or a number: " KMP_LIST_FORMS,
      self->entry, kind);
}

static bool read_entry(json_reader *self, bool is_pair, json_value *values, kmp_list *list) {
  self->entry++;
  skip_space(self);
  if (is_pair && next_byte(self) != '"')
    return refuse_here(self, "a keyword in double quotes");
  if (!read_json_value(self, &values[0]))
    return false;
  skip_space(self);
  if (!is_pair)
    return kmp_list_add(self->job, list, values[0].bytes, KMP_NO_BYTES, 0);
  if (!take_one_of(self, ":"))
    return refuse_here(self, "':'");
  skip_space(self);
  if (!read_json_value(self, &values[1]))
    return false;
  skip_space(self);
  return kmp_list_add(self->job, list, values[0].bytes, values[1].bytes,
                      values[1].is_null ? 0 : KMP_KEYWORD_HAS_REPLACEMENT);
}

static bool read_entries(json_reader *self, json_value *values, kmp_list *list) {
  skip_space(self);
  bool is_object = next_byte(self) == '{';
  const char *closer = is_object ? "}" : "]";
  kmp_bytes rest = kmp_slice(self->json, self->at, self->json.size);
  /* Read with kmp_lines, as the next error advises, such a file would match nothing. */
  if (kmp_has_prefix(rest, "//") || kmp_has_prefix(rest, "/*") || kmp_has_prefix(rest, "```"))
    return kmp_refuse(
        self->job,
        "the keyword list begins with a comment or a Markdown fence, "
        "which JSON cannot have: remove all before the first [ or {, and " KMP_LIST_FORMS);
  if (!take_one_of(self, "[{"))
    return kmp_refuse(self->job,
                      "the keyword list '%.*s' is not a JSON array or object (kmp_lines reads a "
                      "file with a keyword on each line): " KMP_LIST_FORMS,
                      kmp_quoted_size(rest), rest.bytes);
  skip_space(self);
  if (!take_one_of(self, closer)) {
    do {
      if (!read_entry(self, is_object, values, list) || !kmp_tick(self->job, 1))
        return false;
    } while (take_one_of(self, ","));
    if (!take_one_of(self, closer))
      return refuse_here(self, is_object ? "',' or '}'" : "',' or ']'");
  }
  skip_space(self);
  return self->at == self->json.size || refuse_here(self, "nothing after the list");
}

/* Returns the size of the JSONB header at `at`. `payload` gets the size of the data that follows
 * it. */
static size_t read_jsonb_header(kmp_bytes blob, size_t at, uint64_t *payload) {
  KMP_ASSERT(at < blob.size);
  unsigned code = blob.bytes[at] >> 4;
  size_t size = code < 12 ? 1 : 1 + ((size_t)1 << (code - 12));
  *payload = code < 12 ? code : 0;
  for (size_t i = 1; i < size && at + i < blob.size; i++)
    *payload = *payload << 8 | blob.bytes[at + i];
  return size;
}

/* Whether it is an array or an object in SQLite's binary form, whose elements fill it exactly. */
static bool is_jsonb(kmp_bytes blob) {
  enum { ARRAY = 11, OBJECT = 12 };
  if (blob.size == 0 || (blob.bytes[0] % 16 != ARRAY && blob.bytes[0] % 16 != OBJECT))
    return false;
  uint64_t payload = 0;
  uint64_t at = read_jsonb_header(blob, 0, &payload);
  if (at + payload != blob.size)
    return false;
  while (at < blob.size && blob.bytes[at] % 16 <= OBJECT) {
    at += read_jsonb_header(blob, (size_t)at, &payload);
    at += payload < blob.size ? payload : blob.size;
  }
  return at == blob.size;
}

kmp_list *kmp_read_json_list(kmp_job *job, kmp_text json) {
  kmp_list *list = kmp_new_list(job);
  json_reader self = {.job = job};
  json_value values[2] = {0};
  kmp_buffer converted = {0};
  bool is_read =
      list &&
      kmp_read_file(job, json.data, json.is_blob, "the keyword list", &converted, &self.json) &&
      read_entries(&self, values, list);
  KMP_ASSERT(is_read || job->status != KMP_OK); /* Each failure has given its cause. */
  kmp_buffer_free(&values[0].unescaped);
  kmp_buffer_free(&values[1].unescaped);
  kmp_buffer_free(&converted);
  /* Short JSON can look like JSONB too, so this is asked only of what has failed. */
  if (job->status == KMP_REFUSED && json.is_blob && is_jsonb(json.data)) {
    kmp_forget_failure(job);
    kmp_refuse(job, "the keyword list is JSONB, SQLite's binary form: pass it through json()");
  }
  if (is_read && job->status == KMP_OK)
    return list;
  kmp_release_list(list);
  return NULL;
}
