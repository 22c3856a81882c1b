/* The oracle for kmp_lines. Any bytes describe a file, which may have a fault. */
#include "kit.h"

static void write_code(string *file, unsigned encoding, uint32_t code) {
  uint32_t units[2] = {code > 0xFFFF ? 0xD7C0 + (code >> 10) : code, 0xDC00 + code % 1024};
  if (encoding < 2)
    file->size += encode(code, file->bytes + file->size);
  for (size_t i = 0; encoding >= 2 && i < 1U + (code > 0xFFFF); i++) {
    file->bytes[file->size++] = (uint8_t)(units[i] >> (encoding == 2 ? 0 : 8));
    file->bytes[file->size++] = (uint8_t)(units[i] >> (encoding == 2 ? 8 : 0));
  }
}

static void expect_line(sqlite3_str *expected, int number, const uint32_t *codes, size_t count) {
  for (; count > 0 && characters[codes[0]].is_space; count--)
    codes++;
  while (count > 0 && characters[codes[count - 1]].is_space)
    count--;
  static string line;
  for (line.size = 0; count > 0; count--)
    write_code(&line, 0, *codes++);
  if (line.size > 0) {
    sqlite3_str_appendf(expected, "%d,", number);
    write_value(expected, false, line.bytes, line.size);
  }
}

char *compare_lines(sqlite3 *db, const uint8_t *bytes, size_t size) {
  static const uint32_t choices[] = {'a',  'b',    'c',  '\r',   '\n',    '\n', ' ',    '\t',
                                     0xA0, 0x3000, 0xE9, 0x4E0A, 0x1F355, 0x85, 0x200B, 'd'};
  static trial input = {.is_blob = true, .form = JSON_LIST};
  size_t count = size > 2 ? bytes[1] % (size - 2) : 0;
  unsigned encoding = size > 0 ? bytes[0] % 4 : 0;
  input.text.size = 0;
  if (encoding > 0)
    write_code(&input.text, encoding, 0xFEFF);
  sqlite3_str *expected = sqlite3_str_new(NULL);
  uint32_t codes[256] = {0};
  size_t start = 0;
  int number = 1;
  for (size_t i = 0; i < count; i++) {
    codes[i] = choices[bytes[i + 2] % COUNT_OF(choices)];
    write_code(&input.text, encoding, codes[i]);
    if (codes[i] == '\r' || (codes[i] == '\n' && (i == 0 || codes[i - 1] != '\r'))) {
      expect_line(expected, number++, codes + start, i - start);
      start = i;
    }
  }
  expect_line(expected, number, codes + start, count - start);
  bool has_fault = size > 0 && bytes[0] >= 0xE0;
  if (has_fault) {
    write_code(&input.text, encoding, bytes[0] >= 0xF0 ? 0 : 0xD800);
    sqlite3_str_reset(expected);
    sqlite3_str_appendf(expected, "kmp_lines: * line %d[,:;] *save it*", number);
  }
  sqlite3_str *actual = sqlite3_str_new(NULL);
  write_rows(db, &input, "SELECT * FROM kmp_lines(?1)", actual);
  char *right = sqlite3_mprintf("%z", sqlite3_str_finish(expected));
  char *given = sqlite3_mprintf("%z", sqlite3_str_finish(actual));
  bool agrees = !has_fault ? strcmp(right, given) == 0 : sqlite3_strglob(right, given) == 0;
  char *report = agrees ? NULL : sqlite3_mprintf("kmp_lines gave %s, not %s", given, right);
  sqlite3_free(right);
  sqlite3_free(given);
  return report;
}
