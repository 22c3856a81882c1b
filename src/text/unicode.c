/* Looks code points up in the tables that scripts/unicode-tables.tcl generates. */
#include "text/unicode.h"

#include "text/unicode_tables.h"

const char *kmp_unicode_version(void) {
  return UNICODE_VERSION;
}

kmp_traits kmp_traits_of(uint32_t code) {
  /* Beyond UNICODE_END only the tags' plane has traits, and the table has it next. */
  if (KMP_UNLIKELY(code >= UNICODE_END)) {
    if (code < UNICODE_TAGS || code >= UNICODE_TAGS_END)
      return trait_values[0];
    code -= UNICODE_TAGS - UNICODE_END;
  }
  size_t block = trait_block_of[code / UNICODE_BLOCK];
  return trait_values[trait_blocks[block * UNICODE_BLOCK + code % UNICODE_BLOCK]];
}

uint32_t kmp_compose_halves(uint32_t first, uint32_t second) {
  for (size_t i = 0; i < KMP_COUNT_OF(vowel_pairs) && vowel_pairs[i][0] <= first; i++) {
    if (vowel_pairs[i][0] == first && vowel_pairs[i][1] == second)
      return vowel_pairs[i][2];
  }
  return 0;
}

/* The index of a code point's value in a map of two levels, or 0 if the map leaves it alone. */
static size_t value_index(const uint8_t *block_of, size_t block_count, const uint8_t *blocks,
                          uint32_t code) {
  size_t block = code / UNICODE_BLOCK;
  return block < block_count ? blocks[block_of[block] * UNICODE_BLOCK + code % UNICODE_BLOCK] : 0;
}

/* Its case folding: what to add to the code point, and then up to two more code points or 0. */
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

/* Applies noaccent and then nocase, as far as the fold has them. */
static size_t fold_letter(uint32_t code, kmp_fold fold, uint32_t *folded) {
  if (fold.noaccent) {
    if (code >= KMP_FIRST_MARK && code <= KMP_LAST_MARK)
      return 0;
    code = without_accents(code);
  }
  const int32_t *value = fold.nocase ? case_value(code) : case_values[0];
  folded[0] = code + (uint32_t)value[0];
  size_t count = 1;
  for (; count < 3 && value[count]; count++)
    folded[count] = (uint32_t)value[count];
  return count;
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

static uint32_t same_code(uint32_t code) {
  return code;
}

/* A map from some code points to strings. Its keys are numbered in order, and stored as runs of
 * consecutive code points. */
typedef struct {
  const uint32_t *runs; /* the first code point of each run */
  size_t run_count;
  const uint16_t *ranks;  /* the number of each run's first key */
  const uint16_t *starts; /* by a key's number, where its string starts in the pool */
  const uint16_t *pool;   /* all the strings, in UTF-16 */
} sparse_map;

#define SPARSE_MAP(name)                                                                           \
  { name##_runs, KMP_COUNT_OF(name##_runs), name##_ranks, name##_starts, name##_pool }
static const sparse_map compatible_map = SPARSE_MAP(compatible);
static const sparse_map loose_map = SPARSE_MAP(loose);
static const sparse_map query_map = SPARSE_MAP(query);
static const sparse_map lookalike_map = SPARSE_MAP(lookalike);

/* Writes the string of a code point, and returns its length. The traits say if the map has one. */
static size_t read_sparse(const sparse_map *map, uint32_t code, uint32_t *value) {
  size_t run = count_below(map->runs, map->run_count, same_code, code + 1) - 1;
  const uint16_t *start = map->starts + map->ranks[run] + (code - map->runs[run]);
  size_t length = 0;
  for (size_t at = start[0]; at < start[1]; at++) {
    uint32_t unit = map->pool[at];
    value[length++] =
        kmp_is_high_surrogate(unit) ? kmp_join_surrogates(unit, map->pool[++at]) : unit;
  }
  return length;
}

size_t kmp_lookalikes_of(uint32_t code, uint32_t *lookalikes) {
  _Static_assert((int)UNICODE_MOST_LOOKALIKES == KMP_MOST_LOOKALIKES, "the table has changed");
  return kmp_traits_of(code).flags & KMP_HAS_LOOKALIKES
             ? read_sparse(&lookalike_map, code, lookalikes)
             : 0;
}

/* Writes the NFKD of a code point. That of a Hangul syllable is computed, as in the standard. */
static size_t decompose(uint32_t code, uint32_t *parts) {
  enum { SYLLABLES = 0xAC00, LEADS = 0x1100, VOWELS = 0x1161, NO_TAIL = 0x11A7 };
  enum { VOWEL_COUNT = 21, TAIL_COUNT = 28 };
  kmp_traits traits = kmp_traits_of(code);
  if (traits.flags & KMP_DECOMPOSES)
    return read_sparse(&compatible_map, code, parts);
  parts[0] = code;
  if (traits.role != KMP_HANGUL_LV && traits.role != KMP_HANGUL_LVT)
    return 1;
  parts[0] = LEADS + (code - SYLLABLES) / TAIL_COUNT / VOWEL_COUNT;
  parts[1] = VOWELS + (code - SYLLABLES) / TAIL_COUNT % VOWEL_COUNT;
  parts[2] = NO_TAIL + (code - SYLLABLES) % TAIL_COUNT;
  return traits.role == KMP_HANGUL_LV ? 2 : 3;
}

/* Folds a code point that does not decompose. */
static size_t fold_part(uint32_t code, kmp_fold fold, uint32_t *folded) {
  enum { STROKE = 0x338 }; /* It turns "=" into "≠", so it is not dropped as an accent. */
  unsigned flags = kmp_traits_of(code).flags;
  if (flags & KMP_IS_INVISIBLE)
    return 0;
  folded[0] = flags & KMP_IS_SPACE ? ' ' : code;
  if (flags & KMP_IS_SPACE || code == STROKE || (code == KMP_IOTA_BELOW && !fold.noaccent))
    return 1;
  size_t count = fold_letter(code, fold, folded);
  if (count == 1 && fold.loose && kmp_traits_of(folded[0]).flags & KMP_LOOSENS)
    count = read_sparse(&loose_map, folded[0], folded);
  if (count == 1 && fold.query && kmp_traits_of(folded[0]).flags & KMP_QUERY_CHANGES)
    count = read_sparse(&query_map, folded[0], folded);
  return count;
}

size_t kmp_fold_code(uint32_t code, kmp_fold fold, uint32_t *folded) {
  KMP_ASSERT(!fold.query || fold.loose);
  if (!fold.normalize)
    return fold_letter(code, fold, folded);
  uint32_t parts[KMP_MAX_FOLDED_CODES];
  size_t count = 0;
  for (size_t i = 0, part_count = decompose(code, parts); i < part_count; i++)
    count += fold_part(parts[i], fold, folded + count);
  KMP_ASSERT(count <= KMP_MAX_FOLDED_CODES);
  return count;
}

/* Visits `code` and, under noaccent, the accented letters that become it. */
static void visit_with_accents(uint32_t code, kmp_fold fold, kmp_code_visitor *visit,
                               void *context) {
  visit(context, code);
  if (!fold.noaccent)
    return;
  size_t count = KMP_COUNT_OF(accent_sources);
  size_t end = count_below(accent_sources, count, without_accents, code + 1);
  for (size_t i = count_below(accent_sources, count, without_accents, code); i < end; i++)
    visit(context, accent_sources[i]);
}

void kmp_visit_spellings(uint32_t code, kmp_fold fold, kmp_code_visitor *visit, void *context) {
  visit_with_accents(code, fold, visit, context);
  if (!fold.nocase)
    return;
  size_t count = KMP_COUNT_OF(case_sources);
  size_t end = count_below(case_sources, count, first_without_case, code + 1);
  for (size_t i = count_below(case_sources, count, first_without_case, code); i < end; i++)
    visit_with_accents(case_sources[i], fold, visit, context);
}

void kmp_visit_changed(kmp_code_visitor *visit, void *context) {
  for (uint32_t code = 0x80; code < UNICODE_TAGS_END;
       code = code == UNICODE_END ? UNICODE_TAGS : code + 1) {
    if (kmp_traits_of(code).flags &
            (KMP_DECOMPOSES | KMP_LOOSENS | KMP_QUERY_CHANGES | KMP_IS_INVISIBLE) ||
        (code >= KMP_FIRST_MARK && code <= KMP_LAST_MARK))
      visit(context, code);
  }
  for (size_t i = 0; i < KMP_COUNT_OF(case_sources); i++)
    visit(context, case_sources[i]);
  for (size_t i = 0; i < KMP_COUNT_OF(accent_sources); i++)
    visit(context, accent_sources[i]);
}

bool kmp_has_case(uint32_t code) {
  size_t count = KMP_COUNT_OF(case_sources);
  size_t source = count_below(case_sources, count, first_without_case, code);
  return first_without_case(code) != code ||
         (source < count && first_without_case(case_sources[source]) == code);
}
