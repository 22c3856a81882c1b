#include "text/fold.h"

/* No character has these bytes: a NUL and another. */
#define NO_KEY UINT32_C(0x100)

static void clear_memo(kmp_folder *folder) {
  for (size_t i = 0; i <= folder->memo_mask; i++)
    folder->memo[i].key = NO_KEY;
}

void kmp_start_folder(kmp_folder *folder, unsigned fold) {
  *folder = (kmp_folder){.fold = fold, .memo = &folder->last, .last.key = NO_KEY};
  memset(folder->wanted, 0xFF, sizeof folder->wanted);
}

void kmp_focus_folder(kmp_folder *folder, kmp_bytes wanted) {
  memset(folder->wanted, 0, sizeof folder->wanted);
  for (size_t i = 0; i < wanted.size; i++)
    folder->wanted[wanted.bytes[i] / 64] |= UINT64_C(1) << wanted.bytes[i] % 64;
  clear_memo(folder);
}

void kmp_free_folder(kmp_folder *folder) {
  if (folder->memo_mask)
    kmp_free(folder->memo);
}

/* The rules of UAX #29 for Hangul and emoji, and those for marks and runs of spaces. */
static void set_joining(kmp_folded *folded, uint32_t code, const uint32_t *codes, size_t count) {
  static const struct {
    uint8_t takes, opens;
  } roles[KMP_ROLE_COUNT] = {[KMP_HANGUL_L] = {KMP_FOR_LEAD, KMP_FOR_LEAD | KMP_FOR_VOWEL},
                             [KMP_HANGUL_V] = {KMP_FOR_VOWEL, KMP_FOR_VOWEL | KMP_FOR_TAIL},
                             [KMP_HANGUL_T] = {KMP_FOR_TAIL, KMP_FOR_TAIL},
                             [KMP_HANGUL_LV] = {KMP_FOR_LEAD, KMP_FOR_VOWEL | KMP_FOR_TAIL},
                             [KMP_HANGUL_LVT] = {KMP_FOR_LEAD, KMP_FOR_TAIL},
                             [KMP_PICTURE] = {KMP_FOR_PICTURE, KMP_FOR_TONE},
                             [KMP_TONE] = {KMP_FOR_TONE, 0},
                             [KMP_FLAG_HALF] = {KMP_FOR_FLAG, KMP_FOR_FLAG},
                             [KMP_KEY] = {0, KMP_FOR_KEYCAP},
                             [KMP_KEYCAP] = {KMP_FOR_KEYCAP, 0}};
  kmp_traits traits = kmp_traits_of(code);
  unsigned role = traits.role;
  folded->is_first_half = traits.flags & KMP_IS_FIRST_HALF;
  folded->is_second_half = traits.flags & KMP_IS_SECOND_HALF;
  folded->is_joiner = role == KMP_JOINER;
  if (count == 0) {
    folded->keeps = UINT8_MAX & ~KMP_FOR_PICTURE;
    return;
  }
  folded->first_class = kmp_traits_of(codes[0]).combining_class;
  folded->last_class = kmp_traits_of(codes[count - 1]).combining_class;
  folded->takes = codes[0] == ' ' ? KMP_FOR_SPACE : roles[role].takes;
  folded->opens = codes[count - 1] == ' ' ? KMP_FOR_SPACE : roles[role].opens;
  folded->keeps = folded->first_class || role == KMP_TONE ? KMP_FOR_TONE : 0;
}

static bool is_all_wanted(const kmp_folder *folder, const uint8_t *bytes, size_t size) {
  for (size_t i = 0; i < size; i++) {
    if (!kmp_is_wanted(folder, bytes[i]))
      return false;
  }
  return true;
}

/* Only a character that is folded with its cluster opens it for a lead, a flag or a picture. So
 * those that take such an opening need not look back. */
static kmp_handling handling_of(const kmp_folder *folder, const kmp_folded *folded,
                                kmp_bytes original) {
  unsigned after_anything = KMP_FOR_VOWEL | KMP_FOR_TAIL | KMP_FOR_TONE | KMP_FOR_KEYCAP |
                            (kmp_is_wanted(folder, ' ') ? KMP_FOR_SPACE : 0);
  if (folded->vanishes || folded->first_class || folded->takes & after_anything)
    return KMP_MAY_JOIN;
  if (folded->opens & (KMP_FOR_LEAD | KMP_FOR_FLAG) || folded->size == 0 || folded->has_iota ||
      folded->is_first_half)
    return KMP_BEGINS;
  kmp_bytes bytes = {folded->bytes, folded->size};
  if (bytes.size == original.size && kmp_character_end(bytes, 0) == bytes.size)
    return memcmp(bytes.bytes, original.bytes, bytes.size) == 0 ? KMP_LEAVE : KMP_OVERWRITE;
  /* A query's term may end after the first character of the folding. */
  if (folder->fold & KMP_QUERY)
    bytes.size = kmp_character_end(bytes, 0);
  return is_all_wanted(folder, bytes.bytes, bytes.size) ||
                 is_all_wanted(folder, original.bytes, original.size)
             ? KMP_BEGINS
             : KMP_LEAVE;
}

static void fill_entry(const kmp_folder *folder, kmp_folded *folded, uint32_t code) {
  uint32_t codes[KMP_MAX_FOLDED_CODES];
  size_t count = kmp_fold_code(code, folder->fold, codes);
  folded->vanishes = count == 0;
  if (folder->fold & KMP_NORMALIZE)
    set_joining(folded, code, codes, count);
  for (size_t i = 0; i < count; i++) {
    folded->has_iota |= codes[i] == KMP_IOTA_BELOW && folder->fold & KMP_NOCASE;
    if (!(folder->fold & KMP_NOPUNCT && kmp_traits_of(codes[i]).flags & KMP_IS_SKIPPED))
      folded->size += (uint8_t)kmp_encode(codes[i], folded->bytes + folded->size);
  }
}

static void grow_memo(kmp_job *job, kmp_folder *folder) {
  kmp_folded *memo = kmp_allocate(job, KMP_MEMO_ENTRIES, sizeof *memo);
  if (!memo)
    return;
  folder->memo = memo;
  folder->memo_mask = KMP_MEMO_ENTRIES - 1;
  clear_memo(folder);
}

const kmp_folded *kmp_fold_anew(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start,
                                size_t *end) {
  enum { WORTH_A_MEMO = 128 };
  static const kmp_folded invalid = {.handling = KMP_BEGINS, .is_invalid = true};
  *end = kmp_character_end(text, start);
  kmp_bytes original = kmp_slice(text, start, *end);
  uint32_t code = kmp_decode(original.bytes, original.size);
  if (code == KMP_INVALID_CODE)
    return &invalid;
  if (!folder->memo_mask && ++folder->misses >= WORTH_A_MEMO && job->status == KMP_OK)
    grow_memo(job, folder);
  uint32_t key = 0;
  for (size_t i = original.size; i-- > 0;)
    key = key << 8 | original.bytes[i];
  kmp_folded *folded = kmp_memo_entry(folder, key);
  if (folded->key != key) {
    *folded = (kmp_folded){.key = key};
    fill_entry(folder, folded, code);
    folded->handling = (uint8_t)handling_of(folder, folded, original);
  }
  return folded;
}
