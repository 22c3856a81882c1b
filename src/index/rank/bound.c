/* Estimates the features of a block's rows from its tallies, and never too low. This mirrors
 * query/features.c, which finds the true ones: a feature that changes there must change here. */
#include "index/rank/shortlist.h"

void kmp_start_bounder(kmp_bounder *bounder, const kmp_condition *condition,
                       kmp_group_features *room) {
  bounder->condition = condition;
  bounder->groups = room;
  double of_bits[KMP_COLUMN_BITS] = {0};
  for (size_t i = 0; i < condition->index->column_count; i++) {
    size_t bit = kmp_min(i, KMP_COLUMN_BITS - 1);
    of_bits[bit] = kmp_greater(of_bits[bit], condition->weights.columns[i]);
  }
  double *best = bounder->best_weights;
  best[0] = 0;
  for (size_t columns = 1; columns < KMP_COUNT_OF(bounder->best_weights); columns++)
    best[columns] = kmp_greater(best[columns & (columns - 1)], of_bits[kmp_lowest_bit(columns)]);
}

static uint8_t columns_with(const kmp_block_tally *tally) {
  return tally ? (uint8_t)tally->fits : 0;
}

static void estimate_group(const kmp_bounder *self, const kmp_block_tally *tally,
                           kmp_group_features *group) {
  group->flaw = tally->flaw;
  group->doubt = tally->doubt;
  for (size_t fit = 0; fit < KMP_FITS; fit++) {
    uint16_t bits = (uint16_t)(tally->fits >> fit * KMP_FIT_BITS);
    uint32_t count = (uint32_t)bits >> KMP_COUNT_SHIFT;
    group->counts[fit] = count < KMP_MOST_COUNTED ? count : UINT32_MAX;
    group->columns[fit] = self->best_weights[(uint8_t)bits];
  }
}

double kmp_bound_block(kmp_bounder *bounder, const kmp_block_tally *const *tallies,
                       kmp_block_sizes sizes) {
  const kmp_search *search = &bounder->condition->search;
  const kmp_query *query = kmp_query_of(search->pattern);
  size_t wanted = query->wanted_groups;
  kmp_features features = {bounder->groups, .length = sizes.least_length};
  uint8_t shared = UINT8_MAX; /* the columns that may have all the wanted groups */
  size_t strength = 0;
  for (size_t i = 0; i < query->group_count; i++) {
    /* The lists hold no positions, so neighbours that share a column may stand side by side. */
    uint8_t pair =
        i > 0 && i < wanted ? columns_with(tallies[i - 1]) & columns_with(tallies[i]) : 0;
    strength = pair ? strength + 1 : 0;
    shared &= i < wanted ? columns_with(tallies[i]) : UINT8_MAX;
    if (!tallies[i])
      continue;
    kmp_group_features *group = &bounder->groups[features.group_count++];
    group->group = (uint32_t)i;
    group->nearness = bounder->best_weights[pair];
    estimate_group(bounder, tallies[i], group);
    if (pair)
      features.phrase = kmp_greater(features.phrase, kmp_worth_of_phrase(query, (double)strength));
  }
  unsigned first = shared && tallies[0] && tallies[wanted - 1] ? tallies[0]->places : 0;
  if (first & KMP_BEGINS_COLUMN && (wanted > 1 || first & KMP_FILLS_COLUMN))
    features.whole_column = bounder->best_weights[shared];
  if (first & KMP_BEGINS_FIRST && shared & 1) {
    size_t length = kmp_max(sizes.least_first, 1);
    features.name_length = length <= KMP_LONGEST_NAME ? length : 0;
    features.is_name_whole = tallies[wanted - 1]->places & KMP_ENDS_NAME;
  }
  return kmp_score_of(search, &bounder->condition->weights, &features);
}
