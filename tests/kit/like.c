/* oracle_like(pattern, text, escape, options) is what LIKE should give after kmp_enable_like. The
 * escape is '' if there is none.
 *
 * It cuts the text into the units that an `_` takes. Then it reads the pattern from left to right,
 * and keeps every number of units that the pattern so far can have taken. */
#include "kit.h"

static trial like_options;
static string text, pattern, literal;

static size_t unit_count;
static uint8_t folded_text[MAX_FOLDED];
static size_t unit_starts[MAX_STRING + 1]; /* in `folded_text`, and then its size */
static bool is_reached[MAX_STRING + 1];

static void cut_into_units(void) {
  unit_count = 0;
  for (size_t start = 0, end = 0; start < text.size; start = end) {
    do
      end = character_end(&text, end);
    while (end < text.size &&
           (is_tied(&like_options, &text, end) || vanishes(&like_options, &text, end)));
    size_t used = unit_starts[unit_count];
    size_t size = fold_stretch(&like_options, &text, start, end, folded_text + used);
    if (size > 0)
      unit_starts[++unit_count] = used + size;
  }
}

static void take_percent(void) {
  for (size_t i = 0; i < unit_count; i++)
    is_reached[i + 1] |= is_reached[i];
}

static void take_underscore(void) {
  memmove(is_reached + 1, is_reached, unit_count * sizeof is_reached[0]);
  is_reached[0] = false;
}

/* Takes the literal that has been gathered, and empties it. */
static void take_literal(void) {
  static uint8_t wanted[MAX_FOLDED];
  size_t size = fold_stretch(&like_options, &literal, 0, literal.size, wanted);
  literal.size = 0;
  for (size_t end = unit_count + 1; size > 0 && end-- > 0;) {
    size_t start = end;
    while (start > 0 && unit_starts[end] - unit_starts[start] < size)
      start--;
    is_reached[end] = is_reached[start] && unit_starts[end] - unit_starts[start] == size &&
                      memcmp(folded_text + unit_starts[start], wanted, size) == 0;
  }
}

static bool is_like(const char *escape) {
  cut_into_units();
  memset(is_reached, 0, (unit_count + 1) * sizeof is_reached[0]);
  is_reached[0] = true;
  literal.size = 0;
  size_t escape_size = strlen(escape);
  bool is_escaped = false;
  for (size_t at = 0; at < pattern.size; at++) {
    uint8_t byte = pattern.bytes[at];
    if (!is_escaped && escape_size > 0 && at + escape_size <= pattern.size &&
        memcmp(pattern.bytes + at, escape, escape_size) == 0) {
      is_escaped = true;
      at += escape_size - 1;
    } else if (is_escaped || (byte != '%' && byte != '_')) {
      literal.bytes[literal.size++] = byte;
      is_escaped = false;
    } else {
      take_literal();
      (byte == '%' ? take_percent : take_underscore)();
    }
  }
  take_literal();
  return !is_escaped && is_reached[unit_count];
}

static bool read_up_to_nul(sqlite3_value *value, string *target) {
  if (!read_string(value, target))
    return false;
  const uint8_t *nul = memchr(target->bytes, 0, target->size);
  target->size = nul ? (size_t)(nul - target->bytes) : target->size;
  return true;
}

static void oracle_like(sqlite3_context *context, int argc, sqlite3_value **argv) {
  for (int i = 0; i < argc; i++) {
    if (sqlite3_value_type(argv[i]) == SQLITE_NULL)
      return;
  }
  read_trial_options(&like_options, (const char *)sqlite3_value_text(argv[3]));
  like_options.nocase = true;
  if (load_unicode() && read_up_to_nul(argv[0], &pattern) && read_up_to_nul(argv[1], &text))
    sqlite3_result_int(context, is_like((const char *)sqlite3_value_text(argv[2])));
  else
    sqlite3_result_error(context, "oracle_like: no Unicode data, or too long a value", -1);
}

int register_like_oracle(sqlite3 *db) {
  return sqlite3_create_function(db, "oracle_like", 4, SQLITE_UTF8, NULL, oracle_like, NULL, NULL);
}
