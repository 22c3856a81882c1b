/* Tries the rules in turn: another form, other signs, typos. The first that fits gives the match.
 */
#include "fuzzy/rules.h"

#define NOT_FORGIVEN ((kmp_forgiven){0})

static bool has_end_signs(const kmp_target *target, kmp_letters *text, size_t from) {
  for (size_t i = 0; i < target->end_signs; i++) {
    if (kmp_letter_at(text, from + i)->code != target->codes[target->length + i])
      return false;
  }
  return true;
}

/* The match of a rule that has taken `count` code points, if the target's end signs follow them. */
static kmp_forgiven forgiven_as(const kmp_target *target, kmp_letters *text, size_t count,
                                unsigned typos, unsigned doubt) {
  if (!has_end_signs(target, text, count))
    return NOT_FORGIVEN;
  count += target->end_signs;
  bool is_partial = !kmp_letters_end_word(text, count);
  doubt += is_partial ? KMP_DOUBT_OF_WORD_START : 0;
  KMP_ASSERT(doubt <= KMP_MOST_DOUBT);
  return (kmp_forgiven){count, (uint8_t)typos, (uint8_t)doubt, is_partial, false};
}

/* How many of the target's code points the text begins with. */
static size_t count_same(const kmp_target *target, kmp_letters *text) {
  size_t same = 0;
  while (same < target->length && kmp_letter_at(text, same)->code == target->codes[same])
    same++;
  return same;
}

/* A form of a term that is likely misspelt ranks as its typos do, or last if it has too many. */
static kmp_forgiven as_doubted_form(const kmp_target *target, kmp_letters *text, size_t length) {
  kmp_part term = {.codes = target->codes, .length = target->length};
  kmp_typo_state state = KMP_TYPOS_AT_START;
  for (size_t i = 0; i < length; i++)
    state = kmp_read_for_typos(state, kmp_places_in_part(term, text->letters[i].code));
  unsigned typos = kmp_typos_so_far(state, term.length);
  if (typos > KMP_MOST_TYPOS)
    return forgiven_as(target, text, length, KMP_MOST_TYPOS, KMP_DOUBT_OF_WORD_START);
  return forgiven_as(target, text, length, typos, kmp_doubt_of_typos(term, text->letters, length));
}

/* `boxes` finds "box". `is_as_typed` says that the text begins with the term. */
static kmp_forgiven by_form(const kmp_target *target, bool is_as_typed, kmp_letters *text) {
  uint32_t word[KMP_LONGEST_FORM];
  for (size_t length = 1; length <= KMP_LONGEST_FORM; length++) {
    const kmp_letter *letter = kmp_letter_at(text, length - 1);
    if (letter->kind != KMP_WORD_PART)
      break;
    word[length - 1] = letter->code;
    if (!kmp_letters_end_word(text, length))
      continue;
    /* `javas` is not to find the "Java" of "JavaScript" as well. */
    if ((is_as_typed && length <= target->length) || !kmp_is_form(target, word, length))
      break;
    kmp_target english = *target;
    english.forgives &= KMP_FORGIVES_ENDINGS;
    if (target->forgives & KMP_DOUBTS_FORMS && !is_as_typed && !kmp_is_form(&english, word, length))
      return as_doubted_form(target, text, length);
    return forgiven_as(target, text, length, 0, 0);
  }
  return NOT_FORGIVEN;
}

/* `wifi` finds "Wi-Fi", and `e-mail` finds "email". */
static kmp_forgiven by_signs(const kmp_target *target, kmp_letters *text) {
  bool needs_whole_word = false;
  size_t count = 0;
  for (size_t i = 0; i < target->length; i++) {
    bool has_gap = target->typed_gaps >> i & 1;
    /* Otherwise `U.S.` would find "user". */
    needs_whole_word |=
        has_gap && target->length < KMP_FOR_A_START && kmp_letter_at(text, count)->kind != KMP_SIGN;
    size_t most = target->allowed_gaps >> i & 1 ? count + KMP_WIDEST_GAP : count;
    for (; count < most && kmp_letter_at(text, count)->kind == KMP_SIGN; count++) {
      /* Otherwise `cats` would find "cat sat". */
      needs_whole_word |= text->letters[count].code == ' ' && !has_gap;
    }
    if (kmp_letter_at(text, count++)->code != target->codes[i])
      return NOT_FORGIVEN;
  }
  kmp_forgiven found = forgiven_as(target, text, count, 0, 0);
  found.is_spread = true;
  return needs_whole_word && found.is_partial ? NOT_FORGIVEN : found;
}

/* Compares a part with the runs of letters that begin at `from`. A part that signs follow must take
 * all letters up to a sign. The last takes, of the runs with the fewest typos, the shortest that
 * ends a word, or else the shortest. Returns the run's end, or 0 if none is near enough. */
static size_t find_run(kmp_part part, bool is_last, kmp_letters *text, size_t from,
                       unsigned *fewest) {
  kmp_typo_state state = KMP_TYPOS_AT_START;
  size_t best = 0;
  bool is_best_whole = true;
  *fewest = part.typos + 1;
  for (size_t end = from + 1; kmp_may_stay_within(state, part.length, part.typos); end++) {
    const kmp_letter *letter = kmp_letter_at(text, end - 1);
    if (letter->kind != KMP_WORD_PART)
      break;
    state = kmp_read_for_typos(state, kmp_places_in_part(part, letter->code));
    unsigned typos = kmp_typos_so_far(state, part.length);
    if (typos > *fewest || (typos == *fewest && is_best_whole))
      continue;
    bool is_whole =
        is_last ? kmp_letters_end_word(text, end) : kmp_letter_at(text, end)->kind == KMP_SIGN;
    if (is_whole || (is_last && typos < *fewest && !(typos > 0 && part.needs_whole_word))) {
      best = end;
      *fewest = typos;
      is_best_whole = is_whole;
    }
  }
  return best;
}

/* `calned` finds "calendar", and `gnome-termnal` finds "GNOME Terminal". */
static kmp_forgiven by_typos(const kmp_target *target, kmp_letters *text) {
  unsigned typos = 0;
  unsigned doubt = 0;
  size_t count = 0;
  for (size_t done = 0; done < target->length;) {
    for (size_t most = count + KMP_WIDEST_GAP;
         count < most && kmp_letter_at(text, count)->kind == KMP_SIGN;)
      count++;
    kmp_part part = kmp_part_at(target, done);
    part.typos = (unsigned)kmp_min(part.typos, KMP_MOST_TYPOS - typos);
    done += part.length;
    unsigned fewest = 0;
    size_t end = find_run(part, done == target->length && !target->end_signs, text, count, &fewest);
    if (end == 0)
      return NOT_FORGIVEN;
    typos += fewest;
    doubt += kmp_doubt_of_typos(part, text->letters + count, end - count);
    count = end;
  }
  return forgiven_as(target, text, count, typos, doubt);
}

/* `малако` finds "молоко". */
static kmp_forgiven by_weak_vowels(const kmp_target *target, kmp_letters *text) {
  unsigned typos = 0;
  for (size_t i = 0; i < target->length; i++) {
    uint32_t code = kmp_letter_at(text, i)->code;
    if (code != target->codes[i] &&
        (!kmp_is_one_of(code, kmp_weak_vowels_like(target->codes[i])) || ++typos > KMP_MOST_TYPOS))
      return NOT_FORGIVEN;
  }
  unsigned doubt = kmp_doubt_of_typos(kmp_part_at(target, 0), text->letters, target->length);
  kmp_forgiven found = forgiven_as(target, text, target->length, typos, doubt);
  return found.is_partial ? NOT_FORGIVEN : found;
}

/* `note book` finds "notebook". */
static kmp_forgiven by_joining(const kmp_target *target, kmp_letters *text) {
  kmp_forgiven found = forgiven_as(target, text, target->length, 0, 0);
  return found.is_partial && target->length < KMP_FOR_A_START ? NOT_FORGIVEN : found;
}

kmp_forgiven kmp_forgive(const kmp_target *target, kmp_letters *text) {
  size_t same = count_same(target, text);
  if (kmp_is_joined(target))
    return same == target->length ? by_joining(target, text) : NOT_FORGIVEN;
  bool is_as_typed =
      same == target->length && !target->typed_gaps && has_end_signs(target, text, same);
  kmp_forgiven form = NOT_FORGIVEN;
  if (target->form_start && same >= target->form_start)
    form = by_form(target, is_as_typed, text);
  if ((form.count > 0 && form.typos == 0) || is_as_typed)
    return form;
  kmp_forgiven found = NOT_FORGIVEN;
  if (same > 0 && target->forgives & KMP_FORGIVES_SIGNS)
    found = by_signs(target, text);
  if (found.count == 0 && target->letters >= KMP_FOR_A_TYPO)
    found = by_typos(target, text);
  if (found.count == 0 && target->has_weak_vowels)
    found = by_weak_vowels(target, text);
  return found.count > 0 ? found : form;
}
