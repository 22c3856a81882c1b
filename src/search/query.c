/* Compiles a query's terms into keywords, and applies its rules to the matches of those. */
#include "search/query.h"

#include "search/list.h"

static void free_query_parts(kmp_pattern *pattern) {
  kmp_query_pattern *self = kmp_as_query(pattern);
  kmp_free_query(&self->query);
  kmp_release_pattern(self->required);
  kmp_free(self->links);
  kmp_buffer_free(&self->targets);
}

kmp_pattern *kmp_new_query_pattern(kmp_job *job, kmp_bytes typed, unsigned options) {
  kmp_query_pattern *self = kmp_new_pattern(job, KMP_TYPED_QUERY, sizeof *self, typed, KMP_NO_FOLD);
  if (!self)
    return NULL;
  self->pattern.free_parts = free_query_parts;
  if (kmp_read_query(job, &self->query, typed, kmp_fold_for(options)) &&
      (!(options & KMP_FUZZY) || kmp_list_targets(job, &self->query, &self->targets)))
    return &self->pattern;
  kmp_release_pattern(self);
  return NULL;
}

static bool ask_the_same(kmp_query_term a, kmp_query_term b) {
  return a.kind == b.kind && a.is_phrase == b.is_phrase && a.is_closed == b.is_closed &&
         a.is_small_word == b.is_small_word;
}

/* Sorts the terms of one keyword into forms and repeats, both in the order typed. */
static bool link_keyword(kmp_job *job, kmp_query_pattern *self, const kmp_dictionary *dictionary,
                         uint32_t keyword) {
  enum { MOST_FORMS = 16 };
  uint32_t last_repeats[MOST_FORMS] = {keyword};
  const kmp_query_term *terms = self->query.terms;
  for (uint32_t i = kmp_next_alike(dictionary, keyword); i != KMP_NO_KEYWORD && kmp_tick(job, 1);
       i = kmp_next_alike(dictionary, i)) {
    uint32_t form = keyword;
    size_t place = 0;
    for (; !ask_the_same(terms[form], terms[i]); place++) {
      if (self->links[form].next_form == KMP_NO_KEYWORD)
        self->links[form].next_form = i;
      form = self->links[form].next_form;
    }
    KMP_ASSERT(place < MOST_FORMS);
    if (form != i)
      self->links[last_repeats[place]].next_repeat = i;
    last_repeats[place] = i;
  }
  return job->status == KMP_OK;
}

static bool link_terms(kmp_job *job, kmp_query_pattern *self) {
  const kmp_dictionary *dictionary = kmp_dictionary_of(&self->pattern);
  KMP_ASSERT(dictionary || self->query.term_count == 1);
  for (size_t i = 0; i < self->query.term_count; i++)
    self->links[i] = (kmp_term_links){KMP_NO_KEYWORD, KMP_NO_KEYWORD};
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
    for (uint32_t form = match->keyword; form != KMP_NO_KEYWORD;
         form = kmp_next_form(self, match, form)) {
      kmp_query_term term = self->query.terms[form];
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

bool kmp_finish_query_pattern(kmp_job *job, kmp_pattern *pattern, kmp_pattern *inner,
                              kmp_pattern *required) {
  kmp_query_pattern *self = kmp_as_query(pattern);
  kmp_set_inner_pattern(pattern, &query_stage, inner);
  self->required = required ? kmp_share(required) : NULL;
  size_t links_size = self->query.term_count * sizeof *self->links;
  pattern->memory += kmp_query_memory(&self->query) + links_size + self->targets.capacity +
                     (required && required != inner ? required->memory : 0);
  self->links = kmp_allocate(job, links_size, 1);
  return self->links && link_terms(job, self);
}
