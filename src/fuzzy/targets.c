/* Decides which terms of a query are forgiven, and what. docs/fuzzy.md has the rules. */
#include "fuzzy/targets.h"

static bool is_ascii_digit(uint32_t code) {
  return code - '0' < 10;
}

/* Reads a term's code points into the target. It is false unless they are letters or digits with
 * only signs between and after them, and are few enough. */
static bool read_target_codes(kmp_target *target, kmp_bytes folded) {
  size_t length = 0;
  size_t signs = 0; /* how many of the last code points are signs */
  for (size_t at = 0, count = 0; at < folded.size; count++) {
    uint32_t code = 0;
    at = kmp_code_after(folded, at, &code);
    kmp_code_kind kind = kmp_kind_of_code(code);
    if (count == KMP_LONGEST_WITH_TYPOS || kind == KMP_NEITHER || (kind == KMP_SIGN && count == 0))
      return false;
    if (kind == KMP_WORD_PART && count > 0 &&
        !(is_ascii_digit(code) && is_ascii_digit(target->codes[length - signs - 1]))) {
      length -= signs;
      target->typed_gaps |= (uint64_t)(signs > 0) << length;
      target->allowed_gaps |= UINT64_C(1) << length;
    }
    signs = kind == KMP_SIGN ? signs + 1 : 0;
    target->codes[length++] = code;
  }
  target->length = (uint8_t)(length - signs);
  target->end_signs = (uint8_t)signs;
  return true;
}

/* Letters are counted as typed, so that "maß" is as short a word as "mat". The signs at the end do
 * not count. */
static size_t count_typed_letters(kmp_bytes typed, kmp_fold fold) {
  size_t letters = 0;
  for (size_t at = 0, count = 0; at < typed.size && letters < KMP_FOR_TWO_TYPOS;) {
    uint32_t code = 0;
    uint32_t folded[KMP_MAX_FOLDED_CODES];
    at = kmp_code_after(typed, at, &code);
    size_t length = kmp_fold_code(code, fold, folded);
    count += length > 0;
    for (size_t i = 0; i < length; i++)
      letters = kmp_kind_of_code(folded[i]) == KMP_SIGN ? letters : count;
  }
  return kmp_min(letters, KMP_FOR_TWO_TYPOS);
}

static bool may_have_typos(uint32_t code) {
  kmp_traits traits = kmp_traits_of(code);
  return traits.flags & (KMP_IS_LETTER | KMP_IS_MARK) &&
         !(traits.role >= KMP_HANGUL_L && traits.role <= KMP_HANGUL_LVT);
}

const uint32_t *kmp_weak_vowels_like(uint32_t code) {
  static const uint32_t back[] = U"ао";
  static const uint32_t front[] = U"еия";
  return kmp_is_one_of(code, back) ? back : kmp_is_one_of(code, front) ? front : U"";
}

static void allow_typos(kmp_target *target, kmp_bytes typed) {
  size_t weak_vowels = 0;
  for (size_t i = 0; i < target->length; i++)
    weak_vowels += *kmp_weak_vowels_like(target->codes[i]) != 0;
  size_t letters = count_typed_letters(typed, kmp_fold_for(KMP_LOOSE_FOLDS | KMP_QUERY));
  bool has_second = target->forgives & KMP_FORGIVES_SECOND_TYPO;
  target->letters = (uint8_t)(has_second ? letters : kmp_min(letters, KMP_FOR_TWO_TYPOS - 1));
  target->has_weak_vowels = has_second && !target->typed_gaps && weak_vowels >= 2 &&
                            letters >= KMP_FOR_A_START && letters < KMP_FOR_TWO_TYPOS;
}

bool kmp_fill_target(kmp_target *target, kmp_bytes typed, kmp_bytes folded) {
  if (!read_target_codes(target, folded))
    return false;
  for (size_t i = 0; i < target->length; i++) {
    if (!may_have_typos(target->codes[i]))
      target->forgives &= KMP_FORGIVES_SIGNS | KMP_FORGIVES_JOINING;
  }
  if (target->forgives & KMP_FORGIVES_TYPO)
    allow_typos(target, typed);
  target->form_start =
      target->typed_gaps || target->end_signs ? 0 : (uint8_t)kmp_start_of_forms(target);
  return true;
}

bool kmp_join_targets(kmp_target *joined, const kmp_target *first, const kmp_target *second) {
  size_t added = (size_t)second->length + second->end_signs;
  if (first->end_signs || first->length + added > KMP_LONGEST_WITH_TYPOS ||
      (is_ascii_digit(first->codes[first->length - 1]) && is_ascii_digit(second->codes[0])))
    return false;
  *joined = (kmp_target){.first_term = first->term,
                         .term = second->term,
                         .length = (uint8_t)(first->length + second->length),
                         .end_signs = second->end_signs};
  memcpy(joined->codes, first->codes, first->length * sizeof *first->codes);
  memcpy(joined->codes + first->length, second->codes, added * sizeof *second->codes);
  return true;
}
