/* The oracle for kmp_lines. Any bytes describe a file: the first chooses its encoding and whether
 * it ends in a fault, the second its length, and each of the others one character. */
#include "kit.h"

typedef enum { UTF8, UTF8_WITH_MARK, UTF16_LE, UTF16_BE, ENCODING_COUNT } encoding;
enum { BYTE_ORDER_MARK = 0xFEFF, LONE_SURROGATE = 0xD800, MOST_CHARACTERS = 256 };
/* A first byte from these values up puts the fault at the end of the file. */
enum { FIRST_WITH_SURROGATE = 0xE0, FIRST_WITH_NUL = 0xF0 };

static void write_unit(string *file, encoding form, uint32_t unit) {
  file->bytes[file->size++] = (uint8_t)(form == UTF16_LE ? unit : unit >> 8);
  file->bytes[file->size++] = (uint8_t)(form == UTF16_LE ? unit >> 8 : unit);
}

static void write_code(string *file, encoding form, uint32_t code) {
  if (form == UTF8 || form == UTF8_WITH_MARK) {
    file->size += encode(code, file->bytes + file->size);
  } else if (code <= 0xFFFF) {
    write_unit(file, form, code);
  } else {
    write_unit(file, form, 0xD800 + (code - 0x10000) / 1024);
    write_unit(file, form, 0xDC00 + code % 1024);
  }
}

/* Writes the row for a line, unless it is blank. */
static void expect_line(sqlite3_str *expected, int number, const uint32_t *codes, size_t count) {
  for (; count > 0 && characters[codes[0]].is_space; count--)
    codes++;
  while (count > 0 && characters[codes[count - 1]].is_space)
    count--;
  static string line;
  for (line.size = 0; count > 0; count--)
    write_code(&line, UTF8, *codes++);
  if (line.size > 0) {
    sqlite3_str_appendf(expected, "%d,", number);
    write_value(expected, false, line.bytes, line.size);
  }
}

/* Writes the rows for a file of these characters, and returns the number of its last line. */
static int expect_lines(sqlite3_str *expected, const uint32_t *codes, size_t count) {
  size_t start = 0;
  int number = 1;
  for (size_t i = 0; i < count; i++) {
    bool ends_line = codes[i] == '\r' || (codes[i] == '\n' && (i == 0 || codes[i - 1] != '\r'));
    if (ends_line) {
      expect_line(expected, number++, codes + start, i - start);
      start = i;
    }
  }
  expect_line(expected, number, codes + start, count - start);
  return number;
}

char *compare_lines(sqlite3 *db, const uint8_t *bytes, size_t size) {
  static const uint32_t choices[] = {'a',  'b',    'c',  '\r',   '\n',    '\n', ' ',    '\t',
                                     0xA0, 0x3000, 0xE9, 0x4E0A, 0x1F355, 0x85, 0x200B, 'd'};
  static trial input = {.is_blob = true, .form = JSON_LIST};
  size_t count = size > 2 ? bytes[1] % (size - 2) : 0;
  encoding form = size > 0 ? (encoding)(bytes[0] % ENCODING_COUNT) : UTF8;
  input.text.size = 0;
  if (form != UTF8)
    write_code(&input.text, form, BYTE_ORDER_MARK);
  uint32_t codes[MOST_CHARACTERS] = {0};
  for (size_t i = 0; i < count; i++) {
    codes[i] = choices[bytes[i + 2] % COUNT_OF(choices)];
    write_code(&input.text, form, codes[i]);
  }
  sqlite3_str *expected = sqlite3_str_new(NULL);
  int last_line = expect_lines(expected, codes, count);
  bool has_fault = size > 0 && bytes[0] >= FIRST_WITH_SURROGATE;
  if (has_fault) {
    write_code(&input.text, form, bytes[0] >= FIRST_WITH_NUL ? 0 : LONE_SURROGATE);
    sqlite3_str_reset(expected);
    sqlite3_str_appendf(expected, "kmp_lines: * line %d[,:;] *save it*", last_line);
  }
  sqlite3_str *actual = sqlite3_str_new(NULL);
  write_rows(db, &input, "SELECT * FROM kmp_lines(?1)", actual);
  char *right = finish_string(expected);
  char *given = finish_string(actual);
  bool agrees = has_fault ? sqlite3_strglob(right, given) == 0 : strcmp(right, given) == 0;
  char *report = agrees ? NULL : sqlite3_mprintf("kmp_lines gave %s, not %s", given, right);
  sqlite3_free(right);
  sqlite3_free(given);
  return report;
}
