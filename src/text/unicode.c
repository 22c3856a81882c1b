#include "text/unicode.h"

#include "text/unicode_tables.h"

const char *kmp_unicode_version(void) {
  return UNICODE_VERSION;
}

static size_t value_index(const uint8_t *block_of, size_t block_count, const uint8_t *blocks,
                          uint32_t code) {
  size_t block = code / UNICODE_BLOCK;
  return block < block_count ? blocks[block_of[block] * UNICODE_BLOCK + code % UNICODE_BLOCK] : 0;
}

static const int32_t *case_value(uint32_t code) {
  return case_values[value_index(case_block_of, sizeof case_block_of, case_blocks, code)];
}

static uint32_t first_without_case(uint32_t code) {
  return code + (uint32_t)case_value(code)[0];
}

static uint32_t without_accents(uint32_t code) {
  size_t index = value_index(accent_block_of, sizeof accent_block_of, accent_blocks, code);
  return index ? accent_values[index] : code;
}

size_t kmp_fold_code(uint32_t code, unsigned fold, uint32_t *folded) {
  if (fold & KMP_NOACCENT) {
    if (code >= KMP_FIRST_MARK && code <= KMP_LAST_MARK)
      return 0;
    code = without_accents(code);
  }
  const int32_t *value = fold & KMP_NOCASE ? case_value(code) : case_values[0];
  folded[0] = code + (uint32_t)value[0];
  folded[1] = (uint32_t)value[1];
  folded[2] = (uint32_t)value[2];
  return (size_t)1 + (value[1] != 0) + (value[2] != 0);
}

/* How many of `codes`, sorted by key, have a key below `bound`. */
KMP_INLINE size_t count_below(const uint32_t *codes, size_t count, uint32_t (*key)(uint32_t),
                              uint32_t bound) {
  size_t low = 0;
  while (low < count) {
    size_t middle = (low + count) / 2;
    if (key(codes[middle]) < bound)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

static void visit_with_accents(uint32_t code, unsigned fold, void (*visit)(void *, uint32_t),
                               void *context) {
  visit(context, code);
  if (!(fold & KMP_NOACCENT))
    return;
  size_t count = KMP_COUNT_OF(accent_sources);
  size_t end = count_below(accent_sources, count, without_accents, code + 1);
  for (size_t i = count_below(accent_sources, count, without_accents, code); i < end; i++)
    visit(context, accent_sources[i]);
}

void kmp_visit_spellings(uint32_t code, unsigned fold, void (*visit)(void *, uint32_t),
                         void *context) {
  visit_with_accents(code, fold, visit, context);
  if (!(fold & KMP_NOCASE))
    return;
  size_t count = KMP_COUNT_OF(case_sources);
  size_t end = count_below(case_sources, count, first_without_case, code + 1);
  for (size_t i = count_below(case_sources, count, first_without_case, code); i < end; i++)
    visit_with_accents(case_sources[i], fold, visit, context);
}

static uint32_t same_code(uint32_t code) {
  return code;
}

bool kmp_is_word_code(uint32_t code) {
  if (code < 0x80)
    return (code | 0x20) - 'a' < 26 || code - '0' < 10 || code == '_';
  return count_below(word_edges, KMP_COUNT_OF(word_edges), same_code, code + 1) % 2;
}
