/* How well a row answers a query.
 *
 * A score is a formula over the *features* of a row. The matcher finds a row's true features
 * (features.c). An index estimates them from its lists, never too low (index/rank/bound.c), and
 * applies the same formula. No feature lowers the score by being better, so that gives an upper
 * bound, which is the score itself where the estimate is right. */
#ifndef KMP_QUERY_SCORE_H
#define KMP_QUERY_SCORE_H

#include "query/evaluation.h"

/* The ways in which a match can fit a term. One match may fit in several, and earns for each. */
typedef enum {
  KMP_ANY_FIT,
  KMP_FORM_FIT,  /* a whole word that is the term or a form of it; also two terms joined */
  KMP_START_FIT, /* a word begins with the term as it was typed */
  KMP_WHOLE_FIT, /* a word is the term as it was typed */
  KMP_FITS
} kmp_fit;

/* What a group earns for each fit. */
typedef struct {
  double fits[KMP_FITS];
} kmp_group_weight;

/* All that a score depends on beside the row and the query. All zero knows no table. */
typedef struct {
  const double *columns;          /* a weight for each text of a row; NULL for a single text */
  bool skips_names;               /* the first column is outweighed, so it makes no names */
  const kmp_group_weight *groups; /* NULL if they all weigh the same */
  double total;                   /* with `groups`: what a row that answers it all would earn */
  double mean_length;             /* with `groups`: that of the table's rows */
} kmp_weights;

/* A first text of up to this many units that begins with what was typed is a *name*. */
enum { KMP_LONGEST_NAME = 64 };

/* A count beyond this adds next to nothing, so that an index need not store it. */
enum { KMP_MOST_COUNTED = 4 };

/* What a row has of one group. Only its matches with the least flaw count. */
typedef struct {
  uint32_t group;
  kmp_flaw flaw;
  unsigned doubt;
  uint32_t counts[KMP_FITS];
  double columns[KMP_FITS]; /* the greatest weight of a column that has such a match */
  /* How near it stands to the group typed before it, from 0 to 1, times that column's weight. */
  double nearness;
} kmp_group_features;

typedef struct {
  const kmp_group_features *groups; /* in order; those that the row lacks may be left out */
  size_t group_count;
  size_t length; /* of all its texts, in units */
  /* The length of its name, or 0 if it has none, and whether a word ends where the query does. */
  size_t name_length;
  bool is_name_whole;
  double phrase;       /* see kmp_worth_of_phrase */
  double whole_column; /* the weight of a column that is the query and nothing else, or 0 */
} kmp_features;

/* The formula. It gives a number from 0 to 1. */
KMP_PRIVATE double kmp_score_of(const kmp_search *search, const kmp_weights *weights,
                                const kmp_features *features);

/* No row scores higher than this if one of its groups has such a flaw. It is not for a question. */
KMP_PRIVATE double kmp_highest_score_with(kmp_flaw flaw);

/* The fits of a match, with a bit for each. */
KMP_PRIVATE unsigned kmp_fits_of(unsigned options, kmp_query_term term, const kmp_match *match,
                                 bool starts_word);

/* The feature of a phrase, from 0 to 1. Its strength is the number of groups that follow the one
 * before them at once. */
KMP_PRIVATE double kmp_worth_of_phrase(const kmp_query *query, double strength);

/* The weight of a group, given how many of the table's rows have each fit of it. */
KMP_PRIVATE kmp_group_weight kmp_weigh_group(unsigned options, const uint64_t *rows_with,
                                             uint64_t rows);

KMP_INLINE double kmp_sum_of_fits(const kmp_group_weight *weight) {
  return weight->fits[0] + weight->fits[1] + weight->fits[2] + weight->fits[3];
}

KMP_INLINE double kmp_greater(double a, double b) {
  return a > b ? a : b;
}

/* An occurrence counts for this many of the groups that repeat its term, so that it takes constant
 * time. The evaluation counts it for all of them. */
enum { KMP_MOST_REPEATS = 8 };

/* The value of kmp_score. The texts take the place of the search's own. Unless `is_satisfied` is
 * NULL, it is told whether they satisfy the query. */
KMP_PRIVATE double kmp_score_texts(const kmp_search *search, const kmp_weights *weights,
                                   const kmp_text *texts, size_t count, bool *is_satisfied);

#endif
