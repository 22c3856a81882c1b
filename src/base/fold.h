/* A fold says how text compares. It is all that the folding code is told of a call's options. */
#ifndef KMP_BASE_FOLD_H
#define KMP_BASE_FOLD_H

#include "base/compiler.h"
#include "base/options.h"

/* All zero compares bytes as they are. `query` implies `loose`, and that the first three. */
typedef struct {
  bool nocase : 1, noaccent : 1, normalize : 1, loose : 1, nopunct : 1, query : 1;
} kmp_fold;

#define KMP_NO_FOLD ((kmp_fold){0})

KMP_INLINE kmp_fold kmp_fold_for(unsigned options) {
  return (kmp_fold){.nocase = options & KMP_NOCASE,
                    .noaccent = options & KMP_NOACCENT,
                    .normalize = options & KMP_NORMALIZE,
                    .loose = options & KMP_LOOSE,
                    .nopunct = options & KMP_NOPUNCT,
                    .query = options & KMP_QUERY};
}

/* Whether a character's folding can depend on its neighbours, or on where it stands. */
KMP_INLINE bool kmp_folds_beyond_letters(kmp_fold fold) {
  return fold.normalize || fold.nopunct;
}

KMP_INLINE bool kmp_changes_text(kmp_fold fold) {
  return fold.nocase || fold.noaccent || kmp_folds_beyond_letters(fold);
}

KMP_INLINE bool kmp_is_same_fold(kmp_fold a, kmp_fold b) {
  return a.nocase == b.nocase && a.noaccent == b.noaccent && a.normalize == b.normalize &&
         a.loose == b.loose && a.nopunct == b.nopunct && a.query == b.query;
}

#endif
