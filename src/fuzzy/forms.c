/* Says which words are forms of a target: by the endings of English, and by a rule for all
 * alphabets. */
#include "fuzzy/endings.h"
#include "fuzzy/targets.h"

/* Two words are forms of each other in any alphabet if they begin alike and have few letters more.
 * If their first `same` letters are the same, each may have this many more. */
static size_t longest_tail(size_t same) {
  return same < 4 ? 0 : same == 4 ? 2 : KMP_LONGEST_TAIL;
}

/* Writes a word as bytes. It is empty unless the word has only the letters a to z. */
static kmp_bytes as_english(const uint32_t *word, size_t length, uint8_t *room) {
  KMP_ASSERT(length <= KMP_LONGEST_FORM);
  for (size_t i = 0; i < length; i++) {
    if (word[i] - 'a' >= 26)
      return KMP_NO_BYTES;
    room[i] = (uint8_t)word[i];
  }
  return (kmp_bytes){room, length};
}

bool kmp_is_form(const kmp_target *target, const uint32_t *word, size_t length) {
  size_t same = 0;
  while (same < length && same < target->length && word[same] == target->codes[same])
    same++;
  size_t tail = longest_tail(same);
  if (target->forgives & KMP_FORGIVES_FORMS && tail > 0 &&
      kmp_max(length, target->length) <= same + tail)
    return true;
  uint8_t rooms[2][KMP_LONGEST_FORM];
  return target->forgives & KMP_FORGIVES_ENDINGS &&
         kmp_share_a_base(as_english(target->codes, target->length, rooms[0]),
                          as_english(word, length, rooms[1]));
}

size_t kmp_start_of_forms(const kmp_target *target) {
  size_t start = SIZE_MAX;
  for (size_t same = target->length; target->forgives & KMP_FORGIVES_FORMS && same > 0; same--) {
    if (longest_tail(same) > 0 && target->length <= same + longest_tail(same))
      start = same;
  }
  uint8_t room[KMP_LONGEST_FORM];
  kmp_bases bases = kmp_bases_of(as_english(target->codes, target->length, room));
  for (size_t i = 0; target->forgives & KMP_FORGIVES_ENDINGS && i < bases.count; i++)
    start = kmp_min(start, bases.each[i].kept);
  return start == SIZE_MAX ? 0 : start;
}
