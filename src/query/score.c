/* The formula of the score. Only the order of scores is promised, so it may change.
 *
 * A row's *merit* is a sum, with BM25 at its heart:
 *
 *   for each fit of each group   its weight * the column's weight * saturation(count, length)
 *   for each neighbouring pair   the smaller of their weights * their nearness
 *
 * A phrase of three groups or more multiplies that, and a column that is the query adds a little.
 *
 * A question's rows go by their merit alone. Other rows go by these, in turn: fewer missing groups,
 * fewer typos, fewer groups with other signs, being a name, and more merit. Among names, whole
 * words come first, and then shorter ones.
 *
 * The ranking cases of the benchmark show what a change of the constants does. */
#include "query/score.h"

typedef struct {
  kmp_group_weight shares; /* of a group's weight, by fit */
  double k1, b;            /* those of BM25 */
  double nearness_bonus, phrase_bonus;
} score_constants;

/* People type into a search box what they remember of one row, and a question in their own words.
 */
static const score_constants for_search_box = {{{0.03, 0.05, 0.32, 0.6}}, 2, 0.9, 0.1, 2.5};
static const score_constants for_question = {{{0.7, 0.15, 0, 0.15}}, 1.2, 0.6, 0.25, 0};

static const double small_bonus =
    0.01; /* for a column that is the query, and at most for a high count */

/* A row's *faults* are its typos and a fraction. That fraction lies below the first of these for a
 * name, and above the second if a group has other signs. */
static const double name_faults = 0.1, sign_faults = 0.9;

unsigned kmp_fits_of(unsigned options, kmp_query_term term, const kmp_match *match,
                     bool starts_word) {
  enum { ANY = 1 << KMP_ANY_FIT, EVERY = (1 << KMP_FITS) - 1 };
  /* In a search box a flaw has a rank of its own, and its doubt says the rest. */
  if (kmp_flaw_of(match))
    return options & KMP_QUESTION ? ANY : EVERY;
  if (term.is_variant || !starts_word)
    return ANY;
  if (match->is_forgiven)
    return ANY | 1 << KMP_FORM_FIT;
  return match->is_partial ? ANY | 1 << KMP_START_FIT : EVERY;
}

/* The natural logarithm of a number from 1 up. It needs no libm. */
static double logarithm(double number) {
  double doublings = 0;
  for (; number >= 2; doublings++)
    number /= 2;
  double z = (number - 1) / (number + 1);
  return 0.693147 * doublings + 2 * z * (1 + z * z * (1.0 / 3 + z * z / 5));
}

/* BM25's inverse document frequency, which stays above 0 even if every row has the word. */
static double rarity(uint64_t rows_with, uint64_t rows) {
  return logarithm(((double)(rows > rows_with ? rows : rows_with) + 1) / ((double)rows_with + 0.5));
}

kmp_group_weight kmp_weigh_group(unsigned options, const uint64_t *rows_with, uint64_t rows) {
  kmp_group_weight weight = for_search_box.shares;
  double share = 0;
  double earned = 0;
  for (size_t fit = 0; fit < KMP_FITS; fit++) {
    if (!(options & KMP_QUESTION)) {
      weight.fits[fit] *= rarity(rows_with[KMP_ANY_FIT], rows);
      continue;
    }
    /* Fewer rows have a closer fit. Together with the looser fits, it earns its share of its own
     * rarity. */
    share += for_question.shares.fits[fit];
    bool counts = for_question.shares.fits[fit] > 0 && (fit == KMP_ANY_FIT || rows_with[fit] > 0);
    weight.fits[fit] = counts ? kmp_greater(share * rarity(rows_with[fit], rows) - earned, 0) : 0;
    earned += weight.fits[fit];
  }
  return weight;
}

/* Two groups have their nearness. A greater bonus, which no list can rule out, would make an index
 * read every row that has two common words. */
double kmp_worth_of_phrase(const kmp_query *query, double strength) {
  double share = query->wanted_groups > 2 ? strength / (double)(query->wanted_groups - 1) : 0;
  return share * share * share;
}

/* It is 1 for one occurrence in a row of the usual length. `damping` grows with the length. */
static double saturation(uint32_t count, double k1, double damping) {
  double counted = (double)kmp_min(count, KMP_MOST_COUNTED);
  double worth = (k1 + 1) * counted / (counted + damping);
  return count <= KMP_MOST_COUNTED ? worth : worth * (1 + small_bonus * (1 - counted / count));
}

/* A row's length over the usual one. Unless that is known for a question, it is a curve that is 1
 * at 500 units and flattens out, so that it suits titles and books alike. */
static double relative_length(const kmp_search *search, const kmp_weights *weights, size_t length) {
  if (search->options & KMP_QUESTION && weights->groups)
    return (double)length / weights->mean_length;
  size_t doublings = kmp_highest_bit(length + 1);
  double log =
      ((double)doublings + (double)(length + 1) / (double)(UINT64_C(1) << doublings) - 1) / 9;
  return log * log * log * log;
}

/* It is about 1 for a row of the usual length that has each group once. */
static double merit_of(const kmp_search *search, const kmp_weights *weights,
                       const kmp_features *features) {
  const score_constants *own = search->options & KMP_QUESTION ? &for_question : &for_search_box;
  double damping =
      own->k1 * (1 - own->b + own->b * relative_length(search, weights, features->length));
  double sum = 0;
  for (size_t i = 0; i < features->group_count; i++) {
    const kmp_group_features *group = &features->groups[i];
    const kmp_group_weight *weight =
        weights->groups ? &weights->groups[group->group] : &own->shares;
    for (size_t fit = 0; fit < KMP_FITS; fit++) {
      if (group->counts[fit] > 0)
        sum += weight->fits[fit] * group->columns[fit] *
               saturation(group->counts[fit], own->k1, damping);
    }
    if (group->nearness > 0) {
      double later = kmp_sum_of_fits(weight);
      double earlier = weights->groups ? kmp_sum_of_fits(weight - 1) : later;
      sum += own->nearness_bonus * group->nearness * (later < earlier ? later : earlier);
    }
  }
  double total = weights->groups
                     ? weights->total
                     : kmp_greater((double)kmp_query_of(search->pattern)->wanted_groups, 1);
  return sum / total * (1 + own->phrase_bonus * features->phrase) +
         small_bonus * features->whole_column;
}

/* This changes no order. It gives a row with all groups and no typo from 1/16 to 1, so that a score
 * still counts for much when people add it to others or multiply it. */
static double score_for_faults(double faults) {
  return 1 / ((1 + 3 * faults) * (1 + 3 * faults));
}

double kmp_highest_score_with(kmp_flaw flaw) {
  KMP_ASSERT(flaw != KMP_FLAWLESS);
  return score_for_faults(flaw == KMP_OTHER_SIGNS ? sign_faults : kmp_typos_of(flaw));
}

/* A row with every word as it was typed mostly comes before one that has only a longer word or
 * another form, however short that row is. */
static unsigned doubt_of_group(const kmp_group_features *group) {
  const uint32_t *counts = group->counts;
  if (group->flaw || counts[KMP_WHOLE_FIT] > 0 || counts[KMP_ANY_FIT] == 0)
    return group->doubt;
  return counts[KMP_FORM_FIT] > 0 && counts[KMP_START_FIT] > 0 ? 1 : 2;
}

/* It is never inlined, so that a score and its bound are rounded alike. */
KMP_NOINLINE double kmp_score_of(const kmp_search *search, const kmp_weights *weights,
                                 const kmp_features *features) {
  double merit = merit_of(search, weights, features);
  if (merit == 0 || search->options & KMP_QUESTION)
    return 1 - 1 / ((1 + merit) * (1 + merit));
  size_t wanted = kmp_query_of(search->pattern)->wanted_groups;
  size_t missing = wanted;
  size_t typos = 0;
  size_t with_signs = 0;
  double doubt = 1;
  for (size_t i = 0; i < features->group_count; i++) {
    const kmp_group_features *group = &features->groups[i];
    missing -= group->group < wanted && group->counts[KMP_ANY_FIT] > 0;
    typos += kmp_typos_of(group->flaw);
    with_signs += group->flaw == KMP_OTHER_SIGNS;
    doubt += group->group < wanted ? doubt_of_group(group) : 0;
  }
  double lack = 1 / (1 + merit / (doubt * doubt)); /* from 0 to 1 */
  double fraction = name_faults + (sign_faults - name_faults) * lack;
  if (with_signs > 0) {
    fraction = sign_faults + (1 - sign_faults) * ((double)(with_signs - 1) + lack) / (double)wanted;
  } else if (features->name_length > 0 && typos == 0 && !weights->skips_names) {
    size_t place = features->name_length - 1 + (features->is_name_whole ? 0 : KMP_LONGEST_NAME);
    fraction = name_faults * ((double)place + lack) / (2 * KMP_LONGEST_NAME);
  }
  /* A missing group is more faults than all typos together. */
  size_t most_typos =
      search->options & KMP_FUZZY ? KMP_MOST_TYPOS * kmp_min(wanted, KMP_MOST_TARGETS) : 0;
  return score_for_faults((double)missing * (double)(1 + most_typos) + (double)typos + fraction);
}
