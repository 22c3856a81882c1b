/* Decides which groups count, what each weighs, and whether it is forgiven typos. The terms are
 * then compiled and searched for like any other query. */
#include "index/rank/resolve.h"

#include "base/heap.h"
#include "index/rank/census.h"
#include "query/marked.h"

enum { MOST_QUESTION_GROUPS = 64 };

/* The lists cannot tell a doubted form from a flawless match, so a ranking reads all of them. */
enum { MOST_ROWS_WITH_DOUBTED_FORMS = 1000 };

/* Under `smart`, a term is taken for a slip if it finds at most `most_rows`, and if with one typo
 * it would find `times` as many. */
typedef struct {
  uint64_t most_rows, times;
} slip_rule;

static const slip_rule with_typed_word = {10, 11}, with_only_forms = {100, 3};

/* What has been found out about a group. */
typedef struct {
  uint64_t rows_with[KMP_FITS];
  uint32_t repeats; /* how many more times a question has its word */
  uint8_t typos;    /* the bits that are added to what its typed terms forgive */
  bool counts;
  bool is_in_doubt; /* its neighbours are yet to be counted */
} group_verdict;

typedef struct {
  kmp_resolution *result;
  kmp_index_search *search;
  kmp_job *job;
  unsigned options;
  kmp_query query; /* as it was typed */
  group_verdict *groups;
  kmp_census census;
  kmp_buffer text;
  /* Typos are judged without synonyms, or a synonym's rows would take the place of a typo's. */
  bool omits_synonyms, has_omitted;
} term_resolver;

static const slip_rule *slip_rule_of(const group_verdict *group) {
  return group->rows_with[KMP_START_FIT] > 0 ? &with_typed_word : &with_only_forms;
}

/* Makes the condition's pattern that of the groups that count, or only of those in doubt. */
static bool compile_groups(term_resolver *self, bool only_in_doubt) {
  kmp_column_names columns = kmp_columns_of(self->search->index);
  kmp_write_mark(self->job, &self->text);
  const kmp_query_term *first = self->query.terms; /* of the group */
  for (size_t i = 0; i < self->query.term_count && kmp_tick(self->job, 16); i++) {
    kmp_query_term *term = &self->query.terms[i];
    first = term->group == first->group ? first : term;
    if (self->omits_synonyms && term->is_added && !term->is_variant && !first->is_added) {
      self->has_omitted = true;
      continue;
    }
    const group_verdict *group = &self->groups[term->group];
    uint8_t own = term->forgives;
    if (own && !term->is_added)
      term->forgives = (uint8_t)((own & ~(KMP_FORGIVES_TYPOS | KMP_DOUBTS_FORMS)) | group->typos);
    /* A spelling such as "wi-fi" is the term itself, and must not count as a neighbour. */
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

/* A word that a question repeats is searched for once, and weighs more. */
static bool drop_repeats(term_resolver *self) {
  const kmp_query_pattern *pattern = kmp_as_query(self->search->condition.search.pattern);
  const kmp_query_term *terms = pattern->query.terms;
  const kmp_term_links *links = pattern->links;
  for (size_t first = 0; first < pattern->query.term_count; first++) {
    if (terms[first].is_added || links[first].last_repeat == KMP_NO_KEYWORD)
      continue;
    for (uint32_t i = links[first].next_repeat; i != KMP_NO_KEYWORD; i = links[i].next_repeat) {
      if (!terms[i].is_added && terms[i].group != terms[first].group) {
        self->groups[terms[i].group].counts = false;
        self->groups[terms[first].group].repeats++;
      }
    }
  }
  return compile_groups(self, false);
}

static bool count_known_words(term_resolver *self) {
  if ((self->options & KMP_QUESTION && !drop_repeats(self)) ||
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
        with_typos < (self->options & KMP_SMART ? slip_rule_of(group)->times * *known : *known + 1);
    if (group->is_in_doubt)
      group->typos = 0;
    else if (self->options & KMP_SMART)
      group->typos = KMP_FORGIVES_TYPOS | KMP_DOUBTS_FORMS;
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

static bool forgive_all(term_resolver *self) {
  for (size_t i = 0; i < self->query.wanted_groups; i++)
    self->groups[i].typos = KMP_FORGIVES_TYPOS | KMP_DOUBTS_FORMS;
  return self->job->status == KMP_OK && compile_groups(self, false);
}

static bool resolve_search_box(term_resolver *self) {
  for (size_t i = 0; i < self->query.wanted_groups; i++) {
    group_verdict *group = &self->groups[i];
    const slip_rule *rule = slip_rule_of(group);
    uint64_t rows = group->rows_with[KMP_ANY_FIT];
    group->typos = rows == 0 ? KMP_FORGIVES_TYPOS : 0;
    group->is_in_doubt =
        rows > 0 && rows <= rule->most_rows && rule->times * rows <= self->census.rows;
  }
  if (!try_typos(self, KMP_FORGIVES_TYPO))
    return false;
  bool may_forgive_more = false;
  for (size_t i = 0; i < self->query.wanted_groups; i++) {
    group_verdict *group = &self->groups[i];
    may_forgive_more |= !group->typos;
    /* A term that begins no word may be misspelt all the same, so its nearest forms come first. */
    if (!group->typos && group->rows_with[KMP_START_FIT] == 0 &&
        group->rows_with[KMP_ANY_FIT] <= MOST_ROWS_WITH_DOUBTED_FORMS)
      group->typos = KMP_DOUBTS_FORMS;
  }
  /* The search itself will show whether that leaves a row, unless its synonyms would find some. */
  self->result->may_forgive_more = may_forgive_more && !self->has_omitted;
  return compile_groups(self, false) && (!may_forgive_more || !self->has_omitted ||
                                         has_any_row(self->search) || forgive_all(self));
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
  /* In a large table only some segments have been counted, and a rare word may be in the others. */
  for (size_t i = 0; i < self->query.group_count; i++) {
    if (self->groups[i].is_in_doubt)
      self->groups[i].typos = KMP_FORGIVES_TYPO;
  }
  keep_rarest(self);
  return compile_groups(self, false);
}

/* Puts the synonyms back. A group is as common as its term and its synonyms together. */
static bool restore_synonyms(term_resolver *self) {
  self->omits_synonyms = false;
  if (!compile_groups(self, false) || !kmp_take_census(&self->census, self->search, KMP_FLAWLESS))
    return false;
  for (size_t i = 0, counted = 0; i < self->query.group_count; i++) {
    uint64_t *known = self->groups[i].rows_with;
    const uint64_t *rows = self->groups[i].counts ? kmp_rows_with(&self->census, counted++) : known;
    for (size_t fit = 0; fit < KMP_FITS; fit++)
      known[fit] = rows[fit] > known[fit] ? rows[fit] : known[fit];
  }
  return true;
}

/* A score is divided by the `total` of the weights. A word that no row has would outweigh all
 * others there, so it counts as an average one. */
static bool weigh_groups(term_resolver *self) {
  kmp_resolution *result = self->result;
  double sum = 0;
  double summed = 0;
  double wanted = 0;
  for (size_t i = 0; i < self->query.group_count; i++) {
    const group_verdict *group = &self->groups[i];
    if (!group->counts)
      continue;
    kmp_group_weight weight = kmp_weigh_group(self->options, group->rows_with, self->census.rows);
    for (size_t fit = 0; fit < KMP_FITS; fit++)
      weight.fits[fit] *= 1 + (double)kmp_min(group->repeats, KMP_MOST_COUNTED - 1);
    kmp_buffer_append(self->job, &result->group_weights, &weight, sizeof weight);
    bool is_summed = i < self->query.wanted_groups &&
                     (self->options & KMP_SMART || group->rows_with[KMP_ANY_FIT] > 0);
    sum += is_summed ? kmp_sum_of_fits(&weight) : 0;
    summed += is_summed;
    wanted += i < self->query.wanted_groups;
  }
  result->total = summed > 0 ? sum * wanted / summed : 1;
  result->mean_length =
      ((double)self->census.sum_of_lengths + 1) / kmp_greater((double)self->census.rows, 1);
  return self->job->status == KMP_OK;
}

static bool start_resolver(term_resolver *self, kmp_bytes source) {
  kmp_column_names columns = kmp_columns_of(self->search->index);
  self->job = &self->search->job;
  self->options = self->search->condition.search.options;
  if (kmp_read_query(self->job, &self->query, source, self->options, &columns))
    self->groups = kmp_allocate(self->job, self->query.group_count + 1, sizeof *self->groups);
  for (size_t i = 0; self->groups && i < self->query.group_count; i++)
    self->groups[i] = (group_verdict){.counts = true};
  return self->groups != NULL;
}

/* The condition's pattern becomes the resolution's. After a failure that has none. */
static bool finish_resolver(term_resolver *self) {
  bool is_done = self->job->status == KMP_OK;
  kmp_release_pattern(self->result->pattern);
  self->result->pattern = is_done ? kmp_share(self->search->condition.search.pattern) : NULL;
  kmp_free_query(&self->query);
  kmp_free(self->groups);
  kmp_buffer_free(&self->census.counts);
  kmp_buffer_free(&self->text);
  return is_done;
}

static bool resolve_anew(kmp_resolution *resolution, kmp_index_search *search, kmp_bytes typed) {
  kmp_free_resolution(resolution);
  resolution->changes = sqlite3_total_changes(search->index->db);
  term_resolver self = {resolution, .search = search, .omits_synonyms = true};
  if (start_resolver(&self, typed) &&
      kmp_buffer_append(self.job, &resolution->typed, typed.bytes, typed.size) &&
      compile_groups(&self, false) && self.query.term_count > 0 && count_known_words(&self) &&
      (self.options & KMP_SMART ? resolve_search_box(&self) : resolve_question(&self)) &&
      (!self.has_omitted || restore_synonyms(&self)))
    weigh_groups(&self);
  return finish_resolver(&self);
}

static bool is_resolution_of(const kmp_resolution *resolution, const kmp_index_search *search,
                             kmp_bytes typed) {
  return resolution->pattern && resolution->changes == sqlite3_total_changes(search->index->db) &&
         kmp_is_variant(resolution->pattern,
                        search->condition.search.options & KMP_COMPILED_OPTIONS) &&
         kmp_are_equal(kmp_buffer_bytes(&resolution->typed), typed);
}

bool kmp_resolve_terms(kmp_resolution *resolution, kmp_index_search *search, sqlite3_value *typed) {
  kmp_condition *condition = &search->condition;
  kmp_bytes text;
  if (!kmp_read_bytes(&search->job, typed, &text))
    return false;
  size_t place = 0;
  while (place + 1 < KMP_KEPT_RESOLUTIONS && !is_resolution_of(&resolution[place], search, text))
    place++;
  kmp_resolution chosen = resolution[place];
  memmove(resolution + 1, resolution, place * sizeof chosen);
  *resolution = chosen;
  if (is_resolution_of(resolution, search, text))
    kmp_replace_pattern(condition, kmp_share(resolution->pattern));
  else if (!resolve_anew(resolution, search, text))
    return false;
  condition->weights.groups = resolution->group_weights.data;
  condition->weights.total = resolution->total;
  condition->weights.mean_length = resolution->mean_length;
  return true;
}

bool kmp_forgive_more(kmp_resolution *resolution, kmp_index_search *search, bool was_whole) {
  bool may_forgive_more = resolution->may_forgive_more && search->job.status == KMP_OK;
  resolution->may_forgive_more = false;
  kmp_give_back(search->index, &search->rows);
  if (!may_forgive_more || (!was_whole && has_any_row(search)))
    return false;
  term_resolver self = {resolution, .search = search};
  if (start_resolver(&self, resolution->pattern->source))
    forgive_all(&self);
  return finish_resolver(&self);
}

void kmp_free_resolution(kmp_resolution *resolution) {
  kmp_buffer_free(&resolution->typed);
  kmp_release_pattern(resolution->pattern);
  kmp_buffer_free(&resolution->group_weights);
  *resolution = (kmp_resolution){0};
}
