/* The oracle's Unicode: a plain array, filled from the installed database. */
#include "kit.h"

#include <stdio.h>
#include <stdlib.h>

character characters[CODES + 1];

static void read_codes(const char *hex, uint32_t *codes, size_t most) {
  for (size_t i = 0; i < most; i++) {
    char *rest = NULL;
    codes[i] = (uint32_t)strtoul(hex, &rest, 16);
    hex = rest;
  }
}

/* Memory for as long as the process lives. */
static void *keep(const void *bytes, size_t size) {
  void *kept = malloc(size);
  if (!kept)
    abort();
  return memcpy(kept, bytes, size);
}

static void read_character(character *each, char **fields) {
  memcpy(each->category, fields[2], 2);
  each->combining_class = (uint8_t)strtoul(fields[3], NULL, 10);
  each->digit = fields[6][0];
  if (strstr(fields[1], "LATIN") || strstr(fields[1], "KATAKANA") || strstr(fields[1], "HIRAGANA"))
    each->name = keep(fields[1], strlen(fields[1]) + 1);
  uint32_t parts[19];
  each->is_canonical = !strchr(fields[5], '>');
  read_codes(each->is_canonical ? fields[5] : strchr(fields[5], '>') + 1, parts, COUNT_OF(parts));
  if (parts[0])
    each->decomposition = keep(parts, sizeof parts);
}

static void read_folding(character *each, char **fields) {
  if (strpbrk(fields[1], "CF"))
    read_codes(fields[2], each->folding, 3);
}

static void read_scripts(character *each, char **fields) {
  bool is_unspaced = true;
  char name[64] = " ";
  for (const char *at = fields[1]; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
    sqlite3_snprintf(sizeof name, name, " %.*s ", (int)strcspn(at, " "), at);
    is_unspaced &=
        strstr(" Han Hiragana Katakana Thai Lao Khmer Myanmar Hani Hira Kana Laoo Khmr Mymr ",
               name) != NULL;
    each->is_pointed |= strstr(" Arabic Hebrew Syriac Arab Hebr Syrc ", name) != NULL;
    each->is_stacking |=
        strstr(" Devanagari Bengali Gujarati Oriya Telugu Malayalam Khmer Myanmar ", name) != NULL;
  }
  each->is_unspaced |= is_unspaced;
}

static bool is_value(const char *field, const char *value) {
  field += strspn(field, " ");
  return strcspn(field, " ") == strlen(value) && strncmp(field, value, strlen(value)) == 0;
}

static void read_property(character *each, char **fields) {
  each->is_space |= is_value(fields[1], "White_Space");
  each->is_terminal |= is_value(fields[1], "Terminal_Punctuation");
  each->is_ignorable |= is_value(fields[1], "Default_Ignorable_Code_Point");
  each->is_picture |= is_value(fields[1], "Extended_Pictographic");
  each->is_tone |= is_value(fields[1], "Emoji_Modifier");
  each->is_consonant |= is_value(fields[1], "Consonant");
  each->is_virama |= is_value(fields[1], "Virama") || is_value(fields[1], "Invisible_Stacker");
}

/* Three letters tell the values apart that matter here: L, V, T, LV, LVT, Reg(ional), Ext(end)
 * and ZWJ. */
static void read_break(character *each, char **fields) {
  const char *value = fields[1] + strspn(fields[1], " ");
  sqlite3_snprintf(sizeof each->grapheme_break, each->grapheme_break, "%.*s",
                   (int)strcspn(value, " "), value);
}

static bool read_file(const char *name, void (*read_line)(character *, char **)) {
  const char *directory = getenv("UNICODE_DATA");
  char line[512];
  sqlite3_snprintf(sizeof line, line, "%s/%s", directory ? directory : "/usr/share/unicode", name);
  FILE *file = fopen(line, "r");
  if (!file)
    return false;
  for (unsigned long last = 0; fgets(line, sizeof line, file);) {
    line[strcspn(line, "#\r\n")] = '\0';
    char *fields[16] = {line};
    for (size_t i = 1; i < COUNT_OF(fields); i++)
      fields[i] = line + strlen(line);
    size_t count = 1;
    for (char *mark = line; count < COUNT_OF(fields) && (mark = strchr(mark, ';'));) {
      *mark++ = '\0';
      fields[count++] = mark;
    }
    unsigned long code = strstr(fields[1], "Last>") ? last : strtoul(line, NULL, 16);
    last = strtoul(strstr(line, "..") ? strstr(line, "..") + 2 : line, NULL, 16);
    for (; count > 1 && code <= last; code++)
      read_line(&characters[code], fields);
  }
  return fclose(file) == 0;
}

bool load_unicode(void) {
  static bool is_loaded;
  is_loaded =
      is_loaded ||
      (read_file("UnicodeData.txt", read_character) && read_file("CaseFolding.txt", read_folding) &&
       read_file("Scripts.txt", read_scripts) && read_file("ScriptExtensions.txt", read_scripts) &&
       read_file("PropList.txt", read_property) &&
       read_file("IndicSyllabicCategory.txt", read_property) &&
       read_file("DerivedCoreProperties.txt", read_property) &&
       read_file("emoji/emoji-data.txt", read_property) &&
       read_file("auxiliary/GraphemeBreakProperty.txt", read_break));
  return is_loaded;
}

uint32_t code_named(const char *name) {
  for (uint32_t code = 0; code < 0x20000; code++) {
    if (characters[code].name && strcmp(characters[code].name, name) == 0)
      return code;
  }
  return 0;
}

size_t character_start(const string *text, size_t end) {
  size_t start = end - 1;
  while (start > 0 && text->bytes[start] / 64 == 2)
    start--;
  return start;
}

size_t character_end(const string *text, size_t start) {
  size_t end = start + 1;
  while (end < text->size && text->bytes[end] / 64 == 2)
    end++;
  return end;
}

size_t encode(uint32_t code, uint8_t *bytes) {
  static const uint8_t leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
  size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  bytes[0] = (uint8_t)(leads[size] + (code >> 6 * (size - 1)));
  for (size_t i = 1; i < size; i++)
    bytes[i] = (uint8_t)(0x80 + (code >> 6 * (size - 1 - i)) % 64);
  return size;
}

/* Valid is what encodes back to itself. */
uint32_t code_at(const string *text, size_t start) {
  const uint8_t *bytes = text->bytes + start;
  size_t size = character_end(text, start) - start;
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
