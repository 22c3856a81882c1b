/* Cuts a question into its words. Nothing in it is an operator. */
#include "query/terms.h"
#include "text/window.h"

/* These English words say nothing of what a question is about. Each has a space on both sides. */
static const char common_words[] =
    " a about all also am an and any are as at be been being but by can could d did do does don for"
    " from had has have he her here him his how i if in into is it its ll m many me much my no not"
    " of on or our re s shall she should so some such t than that the their them then there these"
    " they this those to us ve was we were what when where which while who whom whose why will with"
    " would you your ";

/* A word is known as it was typed, so that "thé", "IT" and "WHO" are none of them. Capitals make no
 * difference in OR and AND, nor in a question that `is_shouted`, which is in ASCII and has no small
 * letter. */
static bool is_common_word(kmp_bytes word, bool is_shouted) {
  char spaced[12] = " ";
  if (word.size + 3 > sizeof spaced)
    return false;
  for (size_t i = 0; i < word.size; i++) {
    bool is_lowered = (i == 0 || is_shouted) && word.bytes[i] - (unsigned)'A' < 26;
    spaced[1 + i] = (char)(is_lowered ? word.bytes[i] | 0x20 : word.bytes[i]);
  }
  spaced[1 + word.size] = ' ';
  return strstr(common_words, spaced) || strstr(" oR aND ", spaced);
}

/* The end of the characters from `at` on that have one of these flags. */
static size_t end_of_run(const kmp_query_builder *builder, size_t at, unsigned flags) {
  kmp_bytes typed = builder->typed;
  while (at < typed.size && typed.bytes[at] != '_' && kmp_traits_at(typed, at).flags & flags &&
         kmp_tick(builder->job, 1))
    at = kmp_character_end(typed, at);
  return at;
}

/* The words of a script without spaces are not known, so each character counts, and so does each
 * run of two. The letters of Thai and its neighbours say less, so their runs of three count too. */
static void add_unspaced(kmp_query_builder *builder, const size_t *starts, size_t end) {
  enum { FIRST_KANA = 0x3000 };
  uint32_t code = 0;
  kmp_code_after(builder->typed, starts[0], &code);
  for (size_t i = 0; i < (code < FIRST_KANA ? 3U : 2U) && starts[i] != KMP_NOWHERE; i++)
    kmp_add_word(builder, kmp_slice(builder->typed, starts[i], end), (kmp_query_term){0}, false);
}

/* Adds the common words, or else all the others. Beside others, a common word adds only its
 * synonyms. */
static void add_question_words(kmp_query_builder *builder, bool are_common) {
  kmp_bytes typed = builder->typed;
  bool is_shouted = true;
  for (size_t at = 0; at < typed.size && is_shouted && kmp_tick(builder->job, 1); at++)
    is_shouted = typed.bytes[at] < 0x80 && typed.bytes[at] - (unsigned)'a' >= 26;
  bool has_others = builder->query->term_count > 0;
  /* The starts of the latest characters of a run without spaces, the last one first. */
  size_t starts[3] = {KMP_NOWHERE, KMP_NOWHERE, KMP_NOWHERE};
  for (size_t at = 0, end = 0; at < typed.size && kmp_tick(builder->job, 1); at = end) {
    unsigned flags = kmp_traits_at(typed, at).flags;
    bool is_word = (flags & (KMP_IS_WORD | KMP_IS_MARK)) == KMP_IS_WORD && typed.bytes[at] != '_';
    bool is_unspaced = !is_word && flags & KMP_IS_LETTER;
    end = end_of_run(builder, kmp_character_end(typed, at),
                     KMP_IS_MARK | KMP_IS_FORMAT | (is_word ? KMP_IS_WORD : 0U));
    memmove(starts + 1, starts, 2 * sizeof *starts);
    starts[0] = is_unspaced ? at : KMP_NOWHERE;
    kmp_bytes word = kmp_slice(typed, at, end);
    if (are_common != (is_word && is_common_word(word, is_shouted)))
      continue;
    if (is_unspaced)
      add_unspaced(builder, starts, end);
    else if (has_others)
      kmp_add_synonyms_of(builder, word, 0, false);
    else if (is_word)
      kmp_add_word(builder, word, (kmp_query_term){.forgives = KMP_FORGIVES_ENDINGS}, false);
  }
}

void kmp_add_question(kmp_query_builder *builder) {
  add_question_words(builder, false);
  if (builder->query->term_count == 0 || builder->synonyms.size > 0)
    add_question_words(builder, true);
}
