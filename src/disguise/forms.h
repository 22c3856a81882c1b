/* Under `endings`, `names` and `wildcards`, a keyword is searched for as its *forms*:
 *
 *   keyword      forms
 *   *scam        scam, scams, scammed, scamming, scammer, scammers; each may begin inside a word
 *   free money   free money, freemoney, and both with endings
 *
 * The forms are a list of their own, for the inner pattern and for the trie. */
#ifndef KMP_DISGUISE_FORMS_H
#define KMP_DISGUISE_FORMS_H

#include "keywords/dictionary.h"

/* A side of a match is *open* if it may lie inside a word. */
enum { KMP_OPEN_START = 1, KMP_OPEN_END = 2 };

typedef struct {
  uint32_t keyword, open_sides;
} kmp_keyword_form;

typedef struct {
  kmp_buffer each;                  /* a kmp_keyword_form for each string of the list */
  const kmp_dictionary *dictionary; /* of that list, once it is compiled */
  unsigned open_sides;              /* of any form */
} kmp_keyword_forms;

/* Returns the list of the forms of a dictionary's keywords, or if that is NULL of one string. It is
 * NULL on failure. */
KMP_PRIVATE kmp_list *kmp_list_keyword_forms(kmp_job *job, kmp_keyword_forms *forms,
                                             const kmp_dictionary *dictionary, kmp_bytes string,
                                             unsigned options);

/* The keyword of the first form that is spelled as `form` is and has these sides open, or
 * KMP_NO_KEYWORD. If `forms` is NULL, each keyword is its only form. */
KMP_INLINE uint32_t kmp_keyword_of_form(const kmp_keyword_forms *forms, uint32_t form,
                                        unsigned open_sides) {
  if (!forms)
    return open_sides ? KMP_NO_KEYWORD : form;
  const kmp_keyword_form *each = forms->each.data;
  while (form != KMP_NO_KEYWORD && open_sides & ~each[form].open_sides)
    form = kmp_next_alike(forms->dictionary, form);
  return form == KMP_NO_KEYWORD ? form : each[form].keyword;
}

#endif
