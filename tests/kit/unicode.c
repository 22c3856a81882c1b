/* The oracle's Unicode: plain arrays, filled from the installed database. */
#include "kit.h"

#include <stdio.h>
#include <stdlib.h>

enum { CODES = 0x110000, INVALID = CODES };

static struct {
  uint32_t folding[3];
  uint32_t decomposition[2];
  char category;
  bool is_unspaced;
} characters[CODES];

static void read_codes(const char *hex, uint32_t *codes, size_t most) {
  for (size_t i = 0; i < most; i++) {
    char *rest = NULL;
    codes[i] = (uint32_t)strtoul(hex, &rest, 16);
    hex = rest;
  }
}

static void read_character(uint32_t code, uint32_t previous, char **fields) {
  for (uint32_t each = strstr(fields[1], "Last>") ? previous : code; each <= code; each++)
    characters[each].category = fields[2][0];
  read_codes(fields[5], characters[code].decomposition, 2);
}

static void read_folding(uint32_t code, uint32_t previous, char **fields) {
  (void)previous;
  if (strpbrk(fields[1], "CF"))
    read_codes(fields[2], characters[code].folding, 3);
}

static void read_scripts(uint32_t code, uint32_t previous, char **fields) {
  (void)previous;
  for (char *name = strtok(fields[1], " "); name; name = strtok(NULL, " ")) {
    char spaced[64];
    sqlite3_snprintf(sizeof spaced, spaced, " %s ", name);
    if (!strstr(" Han Hiragana Katakana Thai Lao Khmer Myanmar Hani Hira Kana Laoo Khmr Mymr ",
                spaced))
      return;
  }
  const char *dots = strstr(fields[0], "..");
  for (unsigned long last = dots ? strtoul(dots + 2, NULL, 16) : code; code <= last; code++)
    characters[code].is_unspaced = true;
}

static bool read_file(const char *name, void (*read_line)(uint32_t, uint32_t, char **)) {
  const char *directory = getenv("UNICODE_DATA");
  char line[512];
  sqlite3_snprintf(sizeof line, line, "%s/%s", directory ? directory : "/usr/share/unicode", name);
  FILE *file = fopen(line, "r");
  if (!file)
    return false;
  for (uint32_t previous = 0; fgets(line, sizeof line, file);) {
    line[strcspn(line, "#\n")] = '\0';
    char *fields[16] = {line};
    for (size_t i = 1; i < COUNT_OF(fields); i++)
      fields[i] = line + strlen(line);
    size_t count = 1;
    for (char *mark = line; count < COUNT_OF(fields) && (mark = strchr(mark, ';'));) {
      *mark++ = '\0';
      fields[count++] = mark;
    }
    uint32_t code = (uint32_t)strtoul(line, NULL, 16);
    if (count > 1)
      read_line(code, previous, fields);
    previous = code;
  }
  return fclose(file) == 0;
}

bool load_unicode(void) {
  static bool is_loaded;
  is_loaded =
      is_loaded ||
      (read_file("UnicodeData.txt", read_character) && read_file("CaseFolding.txt", read_folding) &&
       read_file("Scripts.txt", read_scripts) && read_file("ScriptExtensions.txt", read_scripts));
  return is_loaded;
}

size_t character_end(const string *text, size_t start) {
  size_t end = start + 1;
  while (end < text->size && text->bytes[end] / 64 == 2)
    end++;
  return end;
}

static size_t encode(uint32_t code, uint8_t *bytes) {
  static const uint8_t leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
  size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  bytes[0] = (uint8_t)(leads[size] + (code >> 6 * (size - 1)));
  for (size_t i = 1; i < size; i++)
    bytes[i] = (uint8_t)(0x80 + (code >> 6 * (size - 1 - i)) % 64);
  return size;
}

/* Valid is what encodes back to itself. */
static uint32_t decode(const uint8_t *bytes, size_t size) {
  if (size > 4)
    return INVALID;
  uint32_t code = size == 1 ? bytes[0] : bytes[0] % (128U >> size);
  for (size_t i = 1; i < size; i++)
    code = code * 64 + bytes[i] % 64U;
  uint8_t again[4];
  bool is_scalar = code < CODES && (code < 0xD800 || code > 0xDFFF);
  return is_scalar && encode(code, again) == size && memcmp(again, bytes, size) == 0 ? code
                                                                                     : INVALID;
}

static bool is_accent(uint32_t code) {
  return code >= 0x300 && code <= 0x36F;
}

static uint32_t strip_accents(uint32_t letter) {
  static const uint32_t strokes[] = {0xF8, 0x142, 0x111, 0x127, 0x131, 0xD8, 0x141, 0x110, 0x126};
  uint32_t base = letter;
  bool has_accent = false;
  for (; characters[base].decomposition[0]; base = characters[base].decomposition[0])
    has_accent |= is_accent(characters[base].decomposition[1]);
  if (has_accent && characters[letter].category == 'L')
    letter = base;
  for (size_t i = 0; i < COUNT_OF(strokes); i++) {
    if (letter == strokes[i])
      return (uint32_t) "oldhiOLDH"[i];
  }
  return letter;
}

size_t fold_character(const uint8_t *bytes, size_t size, const trial *options, uint8_t *folded) {
  uint32_t code = decode(bytes, size);
  if (code == INVALID) {
    memcpy(folded, bytes, size);
    return size;
  }
  if (options->noaccent && is_accent(code))
    return 0;
  if (options->noaccent)
    code = strip_accents(code);
  const uint32_t *folding = characters[code].folding;
  if (!options->nocase || !folding[0])
    return encode(code, folded);
  size_t written = 0;
  for (size_t i = 0; i < 3 && folding[i]; i++)
    written += encode(folding[i], folded + written);
  return written;
}

bool is_word_character(const uint8_t *bytes, size_t size) {
  uint32_t code = decode(bytes, size);
  if (code == INVALID || characters[code].is_unspaced)
    return false;
  char category = characters[code].category;
  return code == '_' || category == 'L' || category == 'M' || category == 'N';
}
