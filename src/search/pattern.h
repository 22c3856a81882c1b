/* A pattern is what is searched for, compiled. This file holds what all kinds of pattern share.
 *
 * Each kind is a larger struct that begins with a kmp_pattern. Only the files for that kind know
 * its other fields, and they assert the kind before they cast. All other code works through a
 * stream (stream.h), or asks what a text must hold (results/needs.h).
 *
 * A string or a list has a plan, which finds its matches. Any other kind has an inner pattern
 * instead, and a stage that works on that one's matches. Those are in stages/ and query/.
 *
 * A search may add to a pattern, for example by building its next array. So a pattern belongs to
 * one thread at a time. */
#ifndef KMP_SEARCH_PATTERN_H
#define KMP_SEARCH_PATTERN_H

#include "keywords/dictionary.h"
#include "string/borders.h"
#include "text/fold.h"
#include "text/units.h"

typedef enum {
  KMP_PLAIN_STRING,         /* plain.h */
  KMP_FOLDED_STRING,        /* folded.h */
  KMP_KEYWORD_LIST,         /* list.h */
  KMP_LIST_WITH_EXCEPTIONS, /* stages/except.c */
  KMP_DISGUISED_KEYWORDS,   /* stages/disguised.c */
  KMP_KEYWORD_FORMS,        /* stages/forms.c */
  KMP_FUZZY_TERMS,          /* query/fuzzy.c */
  KMP_TYPED_QUERY,          /* query/pattern.h */
  KMP_SYNONYM_LINES,        /* query/synonyms.c; it has no plan, but its left sides have */
  KMP_LIKE_PATTERN          /* results/like.h; it has no plan, but its pieces have */
} kmp_pattern_kind;

/* The same bytes can be compiled in several ways. Each way is a variant: a fold and these bits. */
enum {
  KMP_AS_LIST = 1 << KMP_OPTION_COUNT,
  KMP_FOR_CENSOR = KMP_AS_LIST << 1,
  /* JSON from a BLOB must also pass the encoding checks, so it is cached apart from the same bytes
   * as TEXT. */
  KMP_FROM_BLOB = KMP_AS_LIST << 2,
  KMP_AS_LIKE = KMP_AS_LIST << 3,
  KMP_AS_ALLOWED = KMP_AS_LIST << 4, /* the allowed phrases of a list under `disguised` */
  KMP_AS_SYNONYMS = KMP_AS_LIST << 5,
  KMP_FROM_LINES = KMP_AS_LIST << 6 /* the source of the synonyms is their lines, not JSON */
};

typedef struct kmp_pattern {
  /* A pattern has either a plan, or else a stage and a reference to an inner pattern. */
  const struct kmp_plan *plan;
  const struct kmp_stage *stage;
  struct kmp_pattern *inner;
  kmp_pattern_kind kind;
  unsigned variant;
  size_t longest;             /* the folded size of the longest match, or 0 if nothing can match */
  kmp_folder *folder;         /* NULL if bytes are compared as they are */
  kmp_dictionary *dictionary; /* of the keywords that its matches name; NULL for a string */
  /* The variant asks for nocase, but no character of the pattern has a case. It is searched for
   * without a folder, and all that is left of nocase is that a match must not split a character. */
  bool is_caseless;
  /* The planner chooses again after this many more bytes have been searched. 0 means never. */
  size_t bytes_to_replan;

  kmp_bytes source; /* the string or the JSON, as it was given */
  uint64_t memory;  /* the most bytes that the pattern will ever hold */
  size_t references;
  void (*free_parts)(struct kmp_pattern *); /* frees what its kind has allocated, if any */
} kmp_pattern;

/* One place at which a pattern is found. */
typedef struct {
  size_t start, end; /* byte offsets in the original text */
  uint32_t keyword;  /* its index, if the pattern is a list; see query/pattern.h for a query */

  /* A query's term is partial if it has stopped inside a syllable, and `end` is
   * then that syllable's. Under `wordstart`, it also is if it has stopped inside a word. */
  bool is_partial;
  /* The rest is for `fuzzy`. */
  bool is_forgiven;    /* the text does not spell the term as it was typed */
  bool is_spread;      /* it has other signs than were typed */
  bool is_joined;      /* the text has this term and the next as one word */
  bool stops_at_digit; /* it was lengthened over a digit that follows a letter */
  uint8_t typos;
  uint8_t doubt; /* see fuzzy/rules.h; under `disguised`, 1 if another keyword fits as well */
} kmp_match;

/* Both kinds of string begin with this. */
typedef struct {
  kmp_pattern pattern;
  kmp_matcher matcher; /* of the folded string */
} kmp_string_pattern;

KMP_INLINE bool kmp_is_string(const kmp_pattern *pattern) {
  return pattern->kind == KMP_PLAIN_STRING || pattern->kind == KMP_FOLDED_STRING;
}

KMP_INLINE kmp_matcher *kmp_matcher_of(kmp_pattern *pattern) {
  KMP_ASSERT(kmp_is_string(pattern));
  return &((kmp_string_pattern *)pattern)->matcher;
}

/* Whether the pattern was compiled in this way, be it from TEXT or from a BLOB. */
KMP_INLINE bool kmp_is_variant(const kmp_pattern *pattern, unsigned variant) {
  return (pattern->variant & ~(unsigned)(KMP_FROM_BLOB | KMP_FROM_LINES)) == variant;
}

/* The fold under which the pattern compares text. */
KMP_INLINE kmp_fold kmp_fold_of(const kmp_pattern *pattern) {
  return pattern->folder ? pattern->folder->fold : KMP_NO_FOLD;
}

/* Allocates the struct of a kind, which has `size` bytes. It is all zero but for one reference, a
 * copy of the source, and a folder if the fold changes text. Returns NULL on failure. */
KMP_PRIVATE void *kmp_new_pattern(kmp_job *job, kmp_pattern_kind kind, size_t size,
                                  kmp_bytes source, kmp_fold fold);

/* Makes a new pattern, which has no folder, a stage over `inner`. It takes a reference to that
 * pattern, and has its folder, its dictionary and its variant. */
KMP_PRIVATE void kmp_set_inner_pattern(kmp_pattern *pattern, const struct kmp_stage *stage,
                                       kmp_pattern *inner);

KMP_INLINE kmp_pattern *kmp_share(kmp_pattern *pattern) {
  KMP_ASSERT(pattern->references > 0);
  pattern->references++;
  return pattern;
}

/* Gives up one reference to a kmp_pattern. It does nothing with NULL. */
KMP_PRIVATE void kmp_release_pattern(void *pattern);

#endif
