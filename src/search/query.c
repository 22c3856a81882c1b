/* Compiles a query's terms into keywords, and applies its rules to the matches of those. */
#include "search/query.h"

#include "search/list.h"

static void free_query_parts(kmp_pattern *pattern) {
  kmp_query_pattern *self = kmp_as_query(pattern);
  kmp_free_query(&self->query);
  kmp_release_pattern(self->required);
  kmp_free(self->keywords);
  kmp_free(self->groups);
}

kmp_pattern *kmp_new_query_pattern(kmp_job *job, kmp_bytes typed, kmp_fold fold) {
  kmp_query_pattern *self = kmp_new_pattern(job, KMP_TYPED_QUERY, sizeof *self, typed, KMP_NO_FOLD);
  if (!self)
    return NULL;
  self->pattern.free_parts = free_query_parts;
  if (kmp_read_query(job, &self->query, typed, fold))
    return &self->pattern;
  kmp_release_pattern(self);
  return NULL;
}

/* Links each term to its keyword, and notes the first keyword of each group. */
static bool link_terms(kmp_job *job, kmp_query_pattern *self) {
  const kmp_query *query = &self->query;
  const kmp_dictionary *dictionary = kmp_dictionary_of(&self->pattern);
  KMP_ASSERT(dictionary || query->term_count == 1);
  for (uint32_t first = 0; first < query->term_count; first++) {
    if (dictionary && !kmp_is_first_alike(dictionary, first))
      continue;
    kmp_query_keyword *keyword = &self->keywords[first];
    for (uint32_t i = first; i != KMP_NO_KEYWORD; i = self->keywords[i].next_alike) {
      if (!kmp_tick(job, 1))
        return false;
      self->keywords[i] = (kmp_query_keyword){
          dictionary ? kmp_next_alike(dictionary, i) : KMP_NO_KEYWORD, .group = KMP_EXCLUDED};
      kmp_query_term term = query->terms[i];
      if (term.group == KMP_EXCLUDED)
        continue;
      keyword->group = keyword->shown_forms ? keyword->group : term.group;
      keyword->shown_forms |= term.is_closed ? KMP_CLOSED_FORM : KMP_OPEN_FORM;
      if (i == 0 || query->terms[i - 1].group != term.group)
        self->groups[term.group] = (kmp_query_group){.keyword = first};
    }
  }
  return true;
}

unsigned kmp_next_term(kmp_stream *stream, kmp_match *match) {
  match->keyword = 0; /* A string does not set it. */
  if (!kmp_take_match(stream, stream->stage_count - 1, match) || !kmp_tick(stream->search->job, 1))
    return 0;
  return KMP_OPEN_FORM | (match->is_partial ? 0U : KMP_CLOSED_FORM);
}

static bool next_shown_term(kmp_stream *stream, size_t place, kmp_match *match) {
  const kmp_query_keyword *keywords = kmp_as_query(stream->chain[place].pattern)->keywords;
  for (unsigned forms = 0; (forms = kmp_next_term(stream, match)) != 0;) {
    if (forms & keywords[match->keyword].shown_forms)
      return true;
  }
  return false;
}

static const kmp_stage query_stage = {.next = next_shown_term};

bool kmp_finish_query_pattern(kmp_job *job, kmp_pattern *pattern, kmp_pattern *inner,
                              kmp_pattern *required) {
  kmp_query_pattern *self = kmp_as_query(pattern);
  kmp_set_inner_pattern(pattern, &query_stage, inner);
  self->required = required ? kmp_share(required) : NULL;
  size_t keywords_size = self->query.term_count * sizeof *self->keywords;
  size_t groups_size = self->query.group_count * sizeof *self->groups;
  pattern->memory += kmp_query_memory(&self->query) + keywords_size + groups_size +
                     (required && required != inner ? required->memory : 0);
  self->keywords = kmp_allocate(job, keywords_size, 1);
  self->groups = kmp_allocate(job, groups_size, 1);
  return self->keywords && self->groups && link_terms(job, self);
}
