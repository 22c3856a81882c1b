/* Tells the option in `ls -l` from the hyphen in `soy-milk`. Only the first lifts an exclusion. */
#include "query/pattern.h"
#include "query/tokens.h"

/* Moves `offset` over characters that nopunct skips, until it has passed a quote. To take constant
 * time, it gives up after some. */
static bool pass_quote(kmp_bytes text, size_t *offset, bool is_ahead) {
  enum { MOST_SKIPPED = 32 };
  for (size_t i = 0; i <= MOST_SKIPPED && *offset != (is_ahead ? text.size : 0); i++) {
    uint32_t code = 0;
    *offset =
        is_ahead ? kmp_code_after(text, *offset, &code) : kmp_code_before(text, *offset, &code);
    if (kmp_is_quote(code))
      return true;
    if (!(kmp_traits_of(code).flags & (KMP_IS_SKIPPED | KMP_IS_INVISIBLE | KMP_IS_MARK)))
      break;
  }
  return false;
}

/* Under nopunct, a term's minus and quotes lie outside its match. This moves `start` back to the
 * minus, and is false if one of them is not there. */
static bool find_skipped_minus(kmp_bytes text, kmp_query_term term, size_t *start, size_t end) {
  if ((term.is_phrase && !pass_quote(text, start, false)) ||
      (term.is_closed && !pass_quote(text, &end, true)) || *start == 0)
    return false;
  uint32_t code = 0;
  uint32_t folded[KMP_MAX_FOLDED_CODES];
  *start = kmp_code_before(text, *start, &code);
  return code != KMP_INVALID_CODE &&
         kmp_fold_code(code, kmp_fold_for(KMP_NORMALIZE), folded) == 1 && folded[0] == '-';
}

bool kmp_has_free_minus(const kmp_search *search, kmp_query_term term, const kmp_match *match) {
  KMP_ASSERT(term.kind == KMP_SIGNED);
  kmp_bytes text = search->text.data;
  size_t at = match->start;
  if (search->options & KMP_NOPUNCT && !find_skipped_minus(text, term, &at, match->end))
    return false;
  return !(kmp_flags_of_base(text, &at, false) & (KMP_IS_LETTER | KMP_IS_WORD)) ||
         text.bytes[at] == '_';
}
