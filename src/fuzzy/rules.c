/* Tries the rules in turn: another ending, other signs, typos. The first that fits gives the match.
 */
#include "fuzzy/rules.h"

#include "fuzzy/doubt.h"
#include "fuzzy/endings.h"

#define NOT_FORGIVEN ((kmp_forgiven){0})

static kmp_forgiven forgiven_as(kmp_letters *text, size_t count, unsigned typos, unsigned doubt) {
  bool is_partial = !kmp_letters_end_word(text, count);
  doubt += is_partial ? KMP_DOUBT_OF_WORD_START : 0;
  KMP_ASSERT(doubt <= KMP_MOST_DOUBT);
  return (kmp_forgiven){count, (uint8_t)typos, (uint8_t)doubt, is_partial};
}

/* How many of the target's code points the text begins with. */
static size_t count_same(const kmp_target *target, kmp_letters *text) {
  size_t same = 0;
  while (same < target->length && kmp_letter_at(text, same)->code == target->codes[same])
    same++;
  return same;
}

/* `boxes` finds "box". */
static kmp_forgiven by_ending(kmp_bytes typed, kmp_letters *text) {
  uint8_t word[KMP_LONGEST_WITH_TYPOS + KMP_LONGEST_ENDING];
  for (size_t size = 1; size <= typed.size + KMP_LONGEST_ENDING; size++) {
    uint32_t code = kmp_letter_at(text, size - 1)->code;
    if (code - 'a' >= 26)
      break;
    word[size - 1] = (uint8_t)code;
    if (!kmp_letters_end_word(text, size))
      continue;
    kmp_bytes found = {word, size};
    return !kmp_are_equal(typed, found) && kmp_share_a_base(typed, found)
               ? forgiven_as(text, size, 0, KMP_DOUBT_OF_ENDING)
               : NOT_FORGIVEN;
  }
  return NOT_FORGIVEN;
}

/* `wifi` finds "Wi-Fi", and `e-mail` finds "email". */
static kmp_forgiven by_signs(const kmp_target *target, kmp_letters *text) {
  bool needs_whole_word = false;
  size_t count = 0;
  for (size_t i = 0; i < target->length; i++) {
    size_t most = target->allowed_gaps >> i & 1 ? count + KMP_WIDEST_GAP : count;
    for (; count < most && kmp_letter_at(text, count)->kind == KMP_SIGN; count++) {
      /* Otherwise `cats` would find "cat sat". */
      needs_whole_word |= text->letters[count].code == ' ' && !(target->typed_gaps >> i & 1);
    }
    if (kmp_letter_at(text, count++)->code != target->codes[i])
      return NOT_FORGIVEN;
  }
  kmp_forgiven found = forgiven_as(text, count, 0, KMP_DOUBT_OF_SIGNS);
  return needs_whole_word && found.is_partial ? NOT_FORGIVEN : found;
}

static uint64_t places_of(const kmp_target *target, uint32_t code) {
  uint64_t places = 0;
  for (size_t i = 0; i < target->length; i++)
    places |= (uint64_t)(target->codes[i] == code) << i;
  return places;
}

/* `calned` finds "calendar". Of the word's starts with the fewest typos, it takes the shortest that
 * is a whole word, or else the shortest. */
static kmp_forgiven by_typos(const kmp_target *target, kmp_letters *text) {
  kmp_typo_state state = KMP_TYPOS_AT_START;
  size_t best_count = 0;
  unsigned best_typos = target->typos + 1U;
  bool is_best_whole = true;
  for (size_t count = 1; kmp_may_stay_within(state, target->length, target->typos); count++) {
    const kmp_letter *letter = kmp_letter_at(text, count - 1);
    if (letter->kind != KMP_WORD_PART)
      break;
    state = kmp_read_for_typos(state, places_of(target, letter->code));
    unsigned typos = kmp_typos_so_far(state, target->length);
    if (typos > best_typos || (typos == best_typos && is_best_whole))
      continue;
    bool is_whole = kmp_letters_end_word(text, count);
    if (is_whole || (typos < best_typos && !target->needs_whole_word)) {
      best_count = count;
      best_typos = typos;
      is_best_whole = is_whole;
    }
  }
  return best_count == 0 ? NOT_FORGIVEN
                         : forgiven_as(text, best_count, best_typos,
                                       kmp_doubt_of_typos(target, text->letters, best_count));
}

/* `малако` finds "молоко". */
static kmp_forgiven by_weak_vowels(const kmp_target *target, kmp_letters *text) {
  unsigned typos = 0;
  for (size_t i = 0; i < target->length; i++) {
    uint32_t code = kmp_letter_at(text, i)->code;
    if (code != target->codes[i] &&
        (!kmp_are_weak_vowels(code, target->codes[i]) || ++typos > KMP_MOST_TYPOS))
      return NOT_FORGIVEN;
  }
  return kmp_letters_end_word(text, target->length)
             ? forgiven_as(text, target->length, typos,
                           kmp_doubt_of_typos(target, text->letters, target->length))
             : NOT_FORGIVEN;
}

/* `note book` finds "notebook". */
static kmp_forgiven by_joining(const kmp_target *target, kmp_letters *text) {
  kmp_forgiven found = forgiven_as(text, target->length, 0, KMP_DOUBT_OF_SIGNS);
  return target->needs_whole_word && found.is_partial ? NOT_FORGIVEN : found;
}

kmp_forgiven kmp_forgive(const kmp_target *target, kmp_bytes typed, kmp_letters *text) {
  size_t same = count_same(target, text);
  if (target->is_joined)
    return same == target->length ? by_joining(target, text) : NOT_FORGIVEN;
  kmp_forgiven found = target->stem && same >= target->stem ? by_ending(typed, text) : NOT_FORGIVEN;
  if (found.count > 0 || (same == target->length && !target->typed_gaps))
    return found;
  if (same > 0)
    found = by_signs(target, text);
  if (found.count == 0 && target->typos > 0)
    found = by_typos(target, text);
  if (found.count == 0 && target->has_weak_vowels)
    found = by_weak_vowels(target, text);
  return found;
}
