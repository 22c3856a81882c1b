/* Turns what was typed under `smart` or `question` into kmp_terms, by the statistics of the table.
 * That decides which groups count, what each weighs, and whether it is forgiven typos. The terms
 * are then compiled and searched for like any other query. */
#include "index/rank/ranking.h"

#include "base/heap.h"
#include "query/marked.h"

enum {
  /* Under `smart`, a term that at most so many rows have is taken for a slip if so many times as
   * many have it or a word that is one typo away. */
  FEW_ROWS = 10,
  COMMONER_NEIGHBOURS = 11,
  MOST_QUESTION_GROUPS = 64,
  MOST_RESOLUTIONS = 4
};

/* What has been found out about a group. */
typedef struct {
  uint64_t rows_with[KMP_FITS];
  uint8_t typos; /* what its typed terms are forgiven, beside what they are in any case */
  bool counts;
  bool is_in_doubt; /* its neighbours are yet to be counted */
} group_verdict;

typedef struct {
  kmp_index_search *search;
  kmp_job *job;
  unsigned options;
  kmp_query query; /* as it was typed */
  group_verdict *groups;
  kmp_census census;
  kmp_buffer text;
} term_resolver;

/* Makes the condition's pattern that of the groups that count, or only of those in doubt. */
static bool compile_groups(term_resolver *self, bool only_in_doubt) {
  kmp_column_names columns = kmp_columns_of(self->search->index);
  kmp_write_mark(self->job, &self->text);
  for (size_t i = 0; i < self->query.term_count && kmp_tick(self->job, 16); i++) {
    kmp_query_term *term = &self->query.terms[i];
    const group_verdict *group = &self->groups[term->group];
    uint8_t own = term->forgives;
    if (own && !term->is_added)
      term->forgives = (uint8_t)((own & ~KMP_FORGIVES_TYPOS) | group->typos);
    /* Other signs are no sign of a neighbour. */
    if (only_in_doubt && self->options & KMP_SMART)
      term->forgives &= (uint8_t)~KMP_FORGIVES_SIGNS;
    if (only_in_doubt ? group->is_in_doubt : group->counts)
      kmp_write_term(self->job, &self->text, &self->query, i, &columns);
    term->forgives = own;
  }
  kmp_text source = {kmp_buffer_bytes(&self->text), false};
  unsigned variant = self->options & KMP_COMPILED_OPTIONS;
  kmp_pattern *pattern = kmp_recall_pattern(kmp_cache_of(self->job), source, variant, 0);
  if (!pattern && self->job->status == KMP_OK)
    pattern = kmp_compile_and_cache(self->job, NULL, source, variant);
  kmp_replace_pattern(&self->search->condition, pattern);
  return self->job->status == KMP_OK;
}

/* A word that a question repeats counts once. */
static bool drop_repeats(term_resolver *self) {
  const kmp_query_pattern *pattern = kmp_as_query(self->search->condition.search.pattern);
  const kmp_query_term *terms = pattern->query.terms;
  for (size_t i = 0; i < pattern->query.term_count; i++) {
    if (!terms[i].is_added && pattern->links[i].last_repeat == KMP_NO_KEYWORD)
      self->groups[terms[i].group].counts = false;
  }
  return compile_groups(self, false);
}

static bool count_known_words(term_resolver *self) {
  for (size_t i = 0; i < self->query.group_count; i++)
    self->groups[i] = (group_verdict){.counts = true};
  if (!compile_groups(self, false) || (self->options & KMP_QUESTION && !drop_repeats(self)) ||
      !kmp_take_census(&self->census, self->search, KMP_FLAWLESS))
    return false;
  for (size_t i = 0, counted = 0; i < self->query.group_count; i++) {
    if (self->groups[i].counts)
      memcpy(self->groups[i].rows_with, kmp_rows_with(&self->census, counted++),
             sizeof self->groups[i].rows_with);
  }
  return true;
}

/* Counts the rows of the groups in doubt again, now with these typos. A group keeps them, and is no
 * longer in doubt, if that gives it enough more rows. */
static bool try_typos(term_resolver *self, uint8_t typos) {
  size_t doubted = 0;
  for (size_t i = 0; i < self->query.wanted_groups; i++) {
    group_verdict *group = &self->groups[i];
    group->is_in_doubt &= doubted < KMP_MOST_FORGIVEN_TERMS;
    group->typos = group->is_in_doubt ? typos : group->typos;
    doubted += group->is_in_doubt;
  }
  if (doubted == 0 || !compile_groups(self, true) ||
      !kmp_take_census(&self->census, self->search,
                       typos & KMP_FORGIVES_SECOND_TYPO ? KMP_TWO_TYPOS : KMP_ONE_TYPO))
    return self->job->status == KMP_OK;
  for (size_t i = 0, counted = 0; i < self->query.wanted_groups; i++) {
    group_verdict *group = &self->groups[i];
    if (!group->is_in_doubt)
      continue;
    uint64_t *known = &group->rows_with[KMP_ANY_FIT];
    uint64_t with_typos = kmp_rows_with(&self->census, counted++)[KMP_ANY_FIT];
    group->is_in_doubt =
        with_typos < (self->options & KMP_SMART ? COMMONER_NEIGHBOURS * *known : *known + 1);
    if (group->is_in_doubt)
      group->typos = 0;
    else if (self->options & KMP_SMART)
      group->typos = KMP_FORGIVES_TYPOS;
    else
      *known = with_typos;
  }
  return true;
}

static bool has_any_row(kmp_index_search *search) {
  search->low.size = search->high.size = 0;
  search->is_ordered = search->is_descending = false;
  bool has_row = kmp_start_index_search(search) && kmp_next_index_row(search);
  kmp_give_back(search->index, &search->rows);
  return has_row;
}

static bool resolve_search_box(term_resolver *self) {
  for (size_t i = 0; i < self->query.wanted_groups; i++) {
    uint64_t rows = self->groups[i].rows_with[KMP_ANY_FIT];
    self->groups[i].typos = rows == 0 ? KMP_FORGIVES_TYPOS : 0;
    self->groups[i].is_in_doubt =
        rows > 0 && rows <= FEW_ROWS && self->census.rows >= COMMONER_NEIGHBOURS * rows;
  }
  if (!try_typos(self, KMP_FORGIVES_TYPO) || !compile_groups(self, false))
    return false;
  bool forgives_all = true;
  for (size_t i = 0; i < self->query.wanted_groups; i++) {
    forgives_all &= self->groups[i].typos != 0;
    self->groups[i].typos = KMP_FORGIVES_TYPOS;
  }
  return forgives_all || has_any_row(self->search) ||
         (self->job->status == KMP_OK && compile_groups(self, false));
}

/* Of two groups of a question, one that no row has says least, and then the commoner one. */
static bool says_less(void *context, const void *group, const void *other) {
  const group_verdict *groups = context;
  size_t a = *(const size_t *)group;
  size_t b = *(const size_t *)other;
  uint64_t rows_of_a = groups[a].rows_with[KMP_ANY_FIT] - 1; /* 0 wraps round */
  uint64_t rows_of_b = groups[b].rows_with[KMP_ANY_FIT] - 1;
  return rows_of_a != rows_of_b ? rows_of_a > rows_of_b : a > b;
}

static void keep_rarest(term_resolver *self) {
  size_t room[MOST_QUESTION_GROUPS + 1];
  kmp_buffer kept;
  kmp_buffer_start(&kept, room, sizeof room);
  for (size_t i = 0, dropped = 0; i < self->query.group_count; i++) {
    if (self->groups[i].counts)
      kmp_heap_push(self->job, &kept, &i, sizeof i, says_less, self->groups);
    if (kept.size == sizeof room) {
      kmp_heap_pop(&kept, &dropped, sizeof i, says_less, self->groups);
      self->groups[dropped].counts = false;
    }
  }
}

/* A word that the table lacks is forgiven the fewest typos that find any other. */
static bool resolve_question(term_resolver *self) {
  for (size_t i = 0; i < self->query.term_count; i++) {
    const kmp_query_term *term = &self->query.terms[i];
    group_verdict *group = &self->groups[term->group];
    group->is_in_doubt |= group->counts && term->forgives && !term->is_closed &&
                          group->rows_with[KMP_FORM_FIT] + group->rows_with[KMP_START_FIT] == 0;
  }
  if (!try_typos(self, KMP_FORGIVES_SIGNS | KMP_FORGIVES_TYPO))
    return false;
  for (size_t i = 0; i < self->query.group_count; i++)
    self->groups[i].is_in_doubt &= self->groups[i].rows_with[KMP_ANY_FIT] == 0;
  if (!try_typos(self, KMP_FORGIVES_TYPOS))
    return false;
  keep_rarest(self);
  return compile_groups(self, false);
}

/* A word that no row has would outweigh all others, so in the total it counts as an average one. */
static bool weigh_groups(term_resolver *self) {
  kmp_condition *condition = &self->search->condition;
  double sum = 0;
  double summed = 0;
  double wanted = 0;
  condition->group_weights.size = 0;
  for (size_t i = 0; i < self->query.group_count; i++) {
    const group_verdict *group = &self->groups[i];
    if (!group->counts)
      continue;
    kmp_group_weight weight = kmp_weigh_group(self->options, group->rows_with, self->census.rows);
    kmp_buffer_append(self->job, &condition->group_weights, &weight, sizeof weight);
    bool is_summed = i < self->query.wanted_groups &&
                     (self->options & KMP_SMART || group->rows_with[KMP_ANY_FIT] > 0);
    sum += is_summed ? kmp_sum_of_fits(&weight) : 0;
    summed += is_summed;
    wanted += i < self->query.wanted_groups;
  }
  condition->weights.groups = condition->group_weights.data;
  condition->weights.total = summed > 0 ? sum * wanted / summed : 1;
  condition->weights.mean_length =
      ((double)self->census.sum_of_lengths + 1) / kmp_greater((double)self->census.rows, 1);
  return self->job->status == KMP_OK;
}

static bool resolve_anew(kmp_index_search *search, kmp_bytes typed) {
  kmp_job *job = &search->job;
  term_resolver self = {search, job, .options = search->condition.search.options};
  kmp_column_names columns = kmp_columns_of(search->index);
  if (kmp_read_query(job, &self.query, typed, self.options, &columns))
    self.groups = kmp_allocate(job, self.query.group_count + 1, sizeof *self.groups);
  if (self.groups && self.query.term_count == 0)
    compile_groups(&self, false);
  else if (self.groups && count_known_words(&self) &&
           (self.options & KMP_SMART ? resolve_search_box(&self) : resolve_question(&self)))
    weigh_groups(&self);
  kmp_free_query(&self.query);
  kmp_free(self.groups);
  kmp_buffer_free(&self.census.counts);
  kmp_buffer_free(&self.text);
  return job->status == KMP_OK;
}

/* A join or a correlated subquery may start the same search for each of its rows. So the last few
 * results are kept while the index has an open cursor, and until the connection writes. While a
 * statement runs, it sees no writes of other connections. */
typedef struct {
  kmp_buffer typed, group_weights;
  kmp_pattern *pattern;
  double total, mean_length;
  int changes, is_in_autocommit;
} term_resolution;

void kmp_forget_resolutions(kmp_index *index) {
  term_resolution *kept = index->resolutions.data;
  for (size_t i = 0; i < index->resolutions.size / sizeof *kept; i++) {
    kmp_buffer_free(&kept[i].typed);
    kmp_buffer_free(&kept[i].group_weights);
    kmp_release_pattern(kept[i].pattern);
  }
  kmp_buffer_free(&index->resolutions);
  index->resolutions = (kmp_buffer){0};
}

static bool copy_weights(kmp_job *job, kmp_buffer *to, const kmp_buffer *from) {
  return kmp_set_key(job, to, kmp_buffer_bytes(from));
}

bool kmp_resolve_terms(kmp_index_search *search, sqlite3_value *typed) {
  kmp_job *job = &search->job;
  kmp_index *index = search->index;
  kmp_condition *condition = &search->condition;
  kmp_bytes text;
  if (!kmp_read_bytes(job, typed, &text))
    return false;
  term_resolution added = {.changes = sqlite3_total_changes(index->db),
                           .is_in_autocommit = sqlite3_get_autocommit(index->db)};
  const term_resolution *kept = index->resolutions.data;
  for (size_t i = 0; i < index->resolutions.size / sizeof *kept; i++) {
    if (kept[i].changes == added.changes && kept[i].is_in_autocommit == added.is_in_autocommit &&
        kmp_is_variant(kept[i].pattern, condition->search.options & KMP_COMPILED_OPTIONS) &&
        kmp_are_equal(kmp_buffer_bytes(&kept[i].typed), text)) {
      kmp_replace_pattern(condition, kmp_share(kept[i].pattern));
      copy_weights(job, &condition->group_weights, &kept[i].group_weights);
      condition->weights.groups = kept[i].total > 0 ? condition->group_weights.data : NULL;
      condition->weights.total = kept[i].total;
      condition->weights.mean_length = kept[i].mean_length;
      return job->status == KMP_OK;
    }
  }
  if (!resolve_anew(search, text))
    return false;
  if (index->resolutions.size == MOST_RESOLUTIONS * sizeof added)
    kmp_forget_resolutions(index);
  term_resolution *room = kmp_buffer_push(job, &index->resolutions, sizeof added);
  if (!room)
    return false;
  added.pattern = kmp_share(condition->search.pattern);
  added.total = condition->weights.total;
  added.mean_length = condition->weights.mean_length;
  *room = added;
  if (!kmp_set_key(job, &room->typed, text) ||
      !copy_weights(job, &room->group_weights, &condition->group_weights))
    kmp_forget_resolutions(index);
  return job->status == KMP_OK;
}
