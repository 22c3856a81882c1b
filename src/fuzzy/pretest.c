/* Fills the tables of the pre-test, and reads the words for it that are not ASCII. */
#include "fuzzy/pretest.h"

enum { FIRST_CYRILLIC = 0x400, CYRILLIC_CODES = 0x80 };

static uint8_t pack_code(uint32_t code) {
  return (uint8_t)(code < 0x80 ? code : code | 0x80);
}

static void set_for_all(uint64_t *table, uint64_t bit) {
  for (size_t byte = 0; byte < 256; byte++)
    table[byte] |= bit;
}

/* It looks only at the target's first part. */
static void add_typo_test(kmp_pretest *pretest, const kmp_target *target, uint64_t bit) {
  kmp_part part = kmp_part_at(target, 0);
  size_t typos = part.typos;
  if (typos == 0)
    return;
  /* A word that lacks letters of the part may end before the last places. */
  size_t places = kmp_min(KMP_PRETEST_PLACES, part.length - typos);
  for (size_t length = places; length <= KMP_PRETEST_PLACES; length++)
    pretest->with_typos[typos - 1][length] |= bit;
  for (size_t place = 0; place < places; place++) {
    uint64_t *strange = pretest->strange[place];
    set_for_all(strange, bit);
    for (size_t i = kmp_max(place, typos) - typos; i <= place + typos; i++)
      strange[pack_code(target->codes[i])] &= ~bit;
    const uint32_t *vowel = kmp_weak_vowels_like(target->codes[place]);
    for (; target->has_weak_vowels && *vowel; vowel++)
      strange[pack_code(*vowel)] &= ~bit;
  }
}

/* A space stands for every sign here. If the second place has a sign, the third may have the
 * target's second letter. Where another form or a typo could stand, anything fits. */
static void add_exact_test(kmp_pretest *pretest, const kmp_target *target, uint64_t bit) {
  size_t certain = target->form_start ? target->form_start : target->length;
  if (target->typed_gaps & 2 && target->letters >= KMP_FOR_A_TYPO)
    certain = 2;
  for (size_t place = 0; place < KMP_EXACT_PLACES; place++) {
    uint64_t *fitting = pretest->fitting[place];
    if (place >= certain) {
      set_for_all(fitting, bit);
      continue;
    }
    fitting[pack_code(target->codes[place])] |= bit;
    if (place > 0) {
      fitting[' '] |= bit;
      fitting[pack_code(target->codes[1])] |= bit;
    }
  }
}

/* Lets a byte pass whatever another passes. */
static void add_spelling_of(kmp_pretest *pretest, uint8_t byte, uint8_t same) {
  for (size_t place = 0; place < KMP_EXACT_PLACES; place++)
    pretest->fitting[place][byte] |= pretest->fitting[place][same];
  for (size_t place = 0; place < KMP_PRETEST_PLACES; place++)
    pretest->strange[place][byte] &= pretest->strange[place][same];
}

/* ASCII and Cyrillic are looked up without folding, so each must pass what its folding passes. */
static void add_spellings(kmp_pretest *pretest, bool has_cyrillic) {
  for (uint8_t code = 0; code < 0x80; code++) {
    if (code >= 'A' && code <= 'Z')
      add_spelling_of(pretest, code, code | 0x20);
    else if (kmp_kind_of_code(code) == KMP_SIGN)
      add_spelling_of(pretest, code, ' ');
  }
  for (uint32_t code = FIRST_CYRILLIC; has_cyrillic && code < FIRST_CYRILLIC + CYRILLIC_CODES;
       code++) {
    uint32_t folded[KMP_MAX_FOLDED_CODES];
    size_t count = kmp_fold_code(code, kmp_fold_for(KMP_LOOSE_FOLDS | KMP_QUERY), folded);
    KMP_ASSERT(count == 1 && folded[0] - FIRST_CYRILLIC < CYRILLIC_CODES);
    add_spelling_of(pretest, pack_code(code), pack_code(folded[0]));
  }
}

void kmp_build_pretest(kmp_pretest *pretest, const kmp_target *targets, uint64_t chosen) {
  bool has_cyrillic = false;
  for (; chosen; chosen &= chosen - 1) {
    size_t i = kmp_lowest_bit(chosen);
    const kmp_target *target = &targets[i];
    if (target->length > 1) /* The matcher finds all that there is to find of one letter. */
      add_exact_test(pretest, target, UINT64_C(1) << i);
    add_typo_test(pretest, target, UINT64_C(1) << i);
    for (size_t at = 0; at < target->length; at++)
      has_cyrillic |= target->codes[at] - FIRST_CYRILLIC < CYRILLIC_CODES;
  }
  add_spellings(pretest, has_cyrillic);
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
      uint64_t byte = kmp_kind_of_code(code) == KMP_SIGN ? ' ' : pack_code(code);
      codes |= byte << 8 * count;
    }
  }
  return codes;
}
