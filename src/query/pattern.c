/* Compiles a query's terms into keywords, and applies its rules to the matches of those. */
#include "query/pattern.h"

#include "search/folded.h"
#include "search/list.h"
#include "search/planner.h"

static void free_query_parts(kmp_pattern *pattern) {
  kmp_query_pattern *self = kmp_as_query(pattern);
  kmp_free_query(&self->query);
  kmp_release_pattern(self->required);
  kmp_free(self->links);
  kmp_buffer_free(&self->targets);
}

static bool ask_the_same(kmp_query_term a, kmp_query_term b) {
  return a.kind == b.kind && a.column == b.column && a.is_phrase == b.is_phrase &&
         a.is_closed == b.is_closed && a.is_variant == b.is_variant &&
         a.is_small_word == b.is_small_word;
}

/* Sorts the terms of one keyword into distinct ones and repeats, both in the order typed. */
static bool link_keyword(kmp_job *job, kmp_query_pattern *self, const kmp_dictionary *dictionary,
                         uint32_t keyword) {
  const kmp_query_term *terms = self->query.terms;
  kmp_term_links *links = self->links;
  for (uint32_t i = kmp_next_alike(dictionary, keyword);
       i != KMP_NO_KEYWORD && job->status == KMP_OK; i = kmp_next_alike(dictionary, i)) {
    uint32_t distinct = keyword;
    for (; kmp_tick(job, 1) && !ask_the_same(terms[distinct], terms[i]);
         distinct = links[distinct].next_distinct) {
      if (links[distinct].next_distinct == KMP_NO_KEYWORD)
        links[distinct].next_distinct = i;
    }
    if (distinct != i) {
      links[links[distinct].last_repeat].next_repeat = i;
      links[distinct].last_repeat = i;
      links[i].last_repeat = KMP_NO_KEYWORD;
    }
  }
  return job->status == KMP_OK;
}

static bool link_terms(kmp_job *job, kmp_query_pattern *self) {
  const kmp_dictionary *dictionary = kmp_dictionary_of(&self->pattern);
  KMP_ASSERT(dictionary || self->query.term_count == 1);
  for (uint32_t i = 0; i < self->query.term_count; i++)
    self->links[i] = (kmp_term_links){KMP_NO_KEYWORD, KMP_NO_KEYWORD, i};
  for (uint32_t i = 0; dictionary && i < self->query.term_count; i++) {
    if (kmp_is_first_alike(dictionary, i) && !link_keyword(job, self, dictionary, i))
      return false;
  }
  return true;
}

static bool next_shown_term(kmp_stream *stream, size_t place, kmp_match *match) {
  const kmp_query_pattern *self = kmp_as_query(stream->chain[place].pattern);
  kmp_query_scan *last = &stream->stage_scans.query;
  while (kmp_next_query_keyword(stream, match)) {
    /* Under `fuzzy`, several terms or rules often lead to the same word. It is shown once. */
    if (stream->search->options & KMP_FUZZY && match->start == last->shown_start &&
        match->end == last->shown_end)
      continue;
    for (uint32_t distinct = match->keyword; distinct != KMP_NO_KEYWORD;
         distinct = kmp_next_distinct(self, match, distinct)) {
      kmp_query_term term = self->query.terms[distinct];
      if (kmp_is_shown(stream->search, term, match) &&
          kmp_is_occurrence(stream->search, term, match)) {
        match->keyword = term.group;
        *last = (kmp_query_scan){match->start, match->end};
        return true;
      }
    }
  }
  return false;
}

static void open_query(kmp_stream *stream, size_t place) {
  (void)place;
  stream->stage_scans.query = (kmp_query_scan){0, 0};
}

static const kmp_stage query_stage = {.open = open_query, .next = next_shown_term};

static size_t count_targets(const kmp_query_pattern *self) {
  return self->targets.size / sizeof(kmp_target);
}

/* Lists what `fuzzy` looks for, either for the typed terms or for the added ones. */
static bool list_targets(kmp_job *job, kmp_query_pattern *self, bool are_added, size_t most_terms) {
  const kmp_query *query = &self->query;
  kmp_target previous = {0}; /* that of the term before, if the next may be joined to it */
  for (uint32_t i = 0;
       i < query->term_count && most_terms > 0 && count_targets(self) < KMP_MOST_TARGETS &&
       kmp_tick(job, KMP_LONGEST_WITH_TYPOS);
       i++) {
    kmp_query_term term = query->terms[i];
    kmp_target target = {i, i, .forgives = term.forgives};
    kmp_target joined;
    if (term.is_added != are_added)
      continue;
    if (term.kind != KMP_WANTED || !term.forgives ||
        !kmp_fill_target(&target, kmp_term_as_typed(query, i), kmp_string_at(&query->folded, i))) {
      previous.forgives = 0;
      continue;
    }
    most_terms--;
    kmp_buffer_append(job, &self->targets, &target, sizeof target);
    if (previous.forgives & target.forgives & KMP_FORGIVES_JOINING &&
        query->terms[previous.term].group != term.group &&
        query->terms[previous.term].column == term.column &&
        count_targets(self) < KMP_MOST_TARGETS && kmp_join_targets(&joined, &previous, &target))
      kmp_buffer_append(job, &self->targets, &joined, sizeof joined);
    previous = target;
  }
  return job->status == KMP_OK;
}

static bool has_target(const kmp_query_pattern *self, uint32_t term) {
  const kmp_target *targets = self->targets.data;
  for (size_t i = 0; i < count_targets(self); i++) {
    if (targets[i].term == term)
      return true;
  }
  return false;
}

/* The term that is likeliest to rule a text out, or KMP_EVERY_TERM if none is suitable. It is the
 * longest that has no alternative, and one that is not forgiven comes first. It must be short
 * enough for windows, since only they let a term end inside a cluster. */
static uint32_t choose_required_term(kmp_job *job, const kmp_query_pattern *self) {
  const kmp_query *query = &self->query;
  uint32_t best = KMP_EVERY_TERM;
  size_t best_merit = 0;
  for (uint32_t i = 0; i < query->term_count && kmp_tick(job, KMP_MOST_TARGETS); i++) {
    uint32_t group = query->terms[i].group;
    size_t size = kmp_string_at(&query->folded, i).size;
    size_t merit = size + (has_target(self, i) ? 0 : KMP_SHORT_IN_WINDOWS);
    bool has_alternative = (i > 0 && query->terms[i - 1].group == group) ||
                           (i + 1 < query->term_count && query->terms[i + 1].group == group);
    if (!has_alternative && size <= KMP_SHORT_IN_WINDOWS && merit > best_merit) {
      best = i;
      best_merit = merit;
    }
  }
  return best;
}

/* The pattern that finds one of the query's terms, or with KMP_EVERY_TERM all. */
static kmp_pattern *compile_terms(kmp_job *job, const kmp_query_pattern *self, uint32_t term,
                                  unsigned variant) {
  const kmp_query *query = &self->query;
  unsigned exact = variant & (KMP_FOLDS | KMP_QUERY);
  kmp_pattern *terms = term == KMP_EVERY_TERM
                           ? kmp_compile_list(job, KMP_NO_BYTES, query->list, exact)
                           : kmp_compile_string(job, kmp_term_as_typed(query, term), exact);
  bool is_shown = term == KMP_EVERY_TERM || query->term_count == 1;
  return variant & KMP_FUZZY && (is_shown || has_target(self, term))
             ? kmp_with_fuzzy(job, self, term, terms)
             : terms;
}

static bool compile_parts(kmp_job *job, kmp_query_pattern *self, unsigned variant) {
  kmp_pattern *pattern = &self->pattern;
  bool needs_all = !(variant & KMP_QUESTION) || self->query.term_count == 1;
  uint32_t term = needs_all ? choose_required_term(job, self) : KMP_EVERY_TERM;
  self->required = term == KMP_EVERY_TERM ? NULL : compile_terms(job, self, term, variant);
  bool is_shared = self->required && self->query.term_count == 1;
  kmp_pattern *inner =
      is_shared ? kmp_share(self->required) : compile_terms(job, self, KMP_EVERY_TERM, variant);
  if (inner)
    kmp_set_inner_pattern(pattern, &query_stage, inner);
  kmp_release_pattern(inner);
  pattern->variant = variant;
  size_t links_size = self->query.term_count * sizeof *self->links;
  pattern->memory += kmp_query_memory(&self->query) + links_size + self->targets.capacity +
                     (self->required && !is_shared ? self->required->memory : 0);
  self->links = kmp_allocate(job, links_size, 1);
  return job->status == KMP_OK && link_terms(job, self);
}

kmp_pattern *kmp_compile_query(kmp_job *job, kmp_bytes typed, unsigned variant) {
  KMP_ASSERT(variant & KMP_QUERY && variant == (variant & KMP_COMPILED_OPTIONS));
  kmp_query_pattern *self = kmp_new_pattern(job, KMP_TYPED_QUERY, sizeof *self, typed, KMP_NO_FOLD);
  if (!self)
    return NULL;
  self->pattern.free_parts = free_query_parts;
  /* A question joins no terms, so it has room to forgive twice as many. */
  size_t most_forgiven = variant & KMP_QUESTION ? KMP_MOST_TARGETS
                         : variant & KMP_FUZZY  ? KMP_MOST_FORGIVEN_TERMS
                                                : 0;
  if (kmp_read_query(job, &self->query, typed, variant, NULL) &&
      list_targets(job, self, false, most_forgiven) &&
      list_targets(job, self, true, most_forgiven) && compile_parts(job, self, variant))
    return &self->pattern;
  kmp_release_pattern(self);
  return NULL;
}
