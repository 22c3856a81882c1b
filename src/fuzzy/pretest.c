/* Fills the tables of the pre-test, and reads the words for it that are not ASCII. */
#include "fuzzy/pretest.h"

/* Sets or clears a target's bit for a folded code point. ASCII is looked up without folding, so the
 * same is done for a letter's capital. */
static void set_for_code(uint64_t *table, uint32_t code, uint64_t bit, bool is_set) {
  uint64_t *entry = &table[code % KMP_PRETEST_CODES];
  uint64_t *capital = code - 'a' < 26 ? entry - ('a' - 'A') : entry;
  *entry = is_set ? *entry | bit : *entry & ~bit;
  *capital = is_set ? *capital | bit : *capital & ~bit;
}

static void add_typo_test(kmp_pretest *pretest, const kmp_target *target, uint64_t bit) {
  static const uint32_t vowels[] = U"аоеия";
  size_t typos = target->typos;
  *(typos == 1 ? &pretest->with_one_typo : &pretest->with_two_typos) |= bit;
  /* A word that lacks letters of the target may end before the last places. */
  for (size_t place = 0; place < kmp_min(KMP_PRETEST_PLACES, target->length - typos); place++) {
    uint64_t *strange = pretest->strange[place];
    for (size_t code = 0; code < KMP_PRETEST_CODES; code++)
      strange[code] |= bit;
    for (size_t i = kmp_max(place, typos) - typos; i <= place + typos; i++)
      set_for_code(strange, target->codes[i], bit, false);
    for (const uint32_t *vowel = vowels; target->has_weak_vowels && *vowel; vowel++) {
      if (kmp_are_weak_vowels(*vowel, target->codes[place]))
        set_for_code(strange, *vowel, bit, false);
    }
  }
}

void kmp_build_pretest(kmp_pretest *pretest, const kmp_target *targets, size_t count) {
  KMP_ASSERT(count <= KMP_MOST_TARGETS);
  uint64_t with_gap = 0;
  for (size_t i = 0; i < count; i++) {
    const kmp_target *target = &targets[i];
    uint64_t bit = UINT64_C(1) << i;
    if (target->length < 2) /* The matcher finds all that there is to find of one letter. */
      continue;
    set_for_code(pretest->first, target->codes[0], bit, true);
    set_for_code(pretest->second, target->codes[1], bit, true);
    if (target->allowed_gaps & 2 || kmp_kind_of_code(target->codes[1]) == KMP_SIGN)
      with_gap |= bit;
    if (target->typos > 0)
      add_typo_test(pretest, target, bit);
  }
  for (uint32_t code = 0; code < KMP_PRETEST_CODES; code++)
    pretest->second[code] |= kmp_kind_of_code(code) == KMP_SIGN ? with_gap : 0;
}

uint64_t kmp_pack_first_codes(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start) {
  uint64_t codes = 0;
  size_t count = 0;
  for (size_t at = start; at < text.size && count < KMP_PRETEST_PLACES;) {
    const kmp_folded *folded = kmp_fold_character(job, folder, text, at, &at);
    /* No word starts with what vanishes, so each run of that is read only a few times. */
    if (folded->is_invalid || (folded->size == 0 && (count == 0 || !kmp_tick(job, 1))))
      break;
    kmp_bytes bytes = {folded->bytes, folded->size};
    for (size_t used = 0; used < bytes.size && count < KMP_PRETEST_PLACES; count++) {
      uint32_t code = 0;
      used = kmp_code_after(bytes, used, &code);
      if (count == 1 && kmp_kind_of_code(code) == KMP_SIGN)
        code = ' ';
      codes |= (uint64_t)(code % KMP_PRETEST_CODES) << 8 * count;
    }
  }
  return codes;
}
