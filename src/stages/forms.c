/* The stage of `endings`, `names` and `wildcards`. Its inner pattern finds the forms of the
 * keywords (disguise/forms.h) as written. It tests their edges, and names their keywords. */
#include "stages/stages.h"

#include "disguise/context.h"
#include "search/planner.h"

typedef struct {
  kmp_pattern pattern;
  kmp_pattern *listed; /* a reference to the keywords, whose dictionary this pattern has */
  kmp_keyword_forms forms;
} forms_pattern;

const kmp_keyword_forms *kmp_keyword_forms_of(const kmp_pattern *pattern) {
  return pattern->kind == KMP_KEYWORD_FORMS ? &((const forms_pattern *)pattern)->forms : NULL;
}

static void free_forms_parts(kmp_pattern *pattern) {
  kmp_release_pattern(((forms_pattern *)pattern)->listed);
  kmp_buffer_free(&((forms_pattern *)pattern)->forms.each);
}

static bool is_edge_of_form(kmp_stream *stream, size_t offset, bool is_end) {
  const kmp_search *search = stream->search;
  return kmp_is_word_edge(search->job, &stream->words, search->text.data, offset) ||
         (search->options & KMP_NAMES && kmp_is_name_edge(search->text.data, offset, is_end));
}

static bool next_written_form(kmp_stream *stream, size_t place, kmp_match *match) {
  const kmp_keyword_forms *forms = kmp_keyword_forms_of(stream->chain[place].pattern);
  while (kmp_take_match(stream, place, match)) {
    unsigned open_sides = is_edge_of_form(stream, match->start, false) ? 0 : KMP_OPEN_START;
    if (open_sides & ~forms->open_sides) {
      kmp_skip_to(stream, match->start + 1); /* The shorter matches that start here fail too. */
      continue;
    }
    open_sides |= is_edge_of_form(stream, match->end, true) ? 0 : KMP_OPEN_END;
    match->keyword = kmp_keyword_of_form(forms, match->keyword, open_sides);
    if (match->keyword != KMP_NO_KEYWORD)
      return true;
  }
  return false;
}

static const kmp_stage forms_stage = {.next = next_written_form};

kmp_pattern *kmp_with_keyword_forms(kmp_job *job, kmp_pattern *listed) {
  forms_pattern *self =
      kmp_new_pattern(job, KMP_KEYWORD_FORMS, sizeof *self, KMP_NO_BYTES, KMP_NO_FOLD);
  if (!self)
    return NULL;
  self->pattern.free_parts = free_forms_parts;
  self->listed = kmp_share(listed);
  kmp_list *list = kmp_list_keyword_forms(job, &self->forms, listed->dictionary, listed->source,
                                          listed->variant);
  kmp_pattern *inner = list ? kmp_compile_list(job, KMP_NO_BYTES, list, listed->variant) : NULL;
  kmp_release_list(list);
  if (!inner) {
    kmp_release_pattern(self);
    return NULL;
  }
  kmp_set_inner_pattern(&self->pattern, &forms_stage, inner);
  kmp_release_pattern(inner);
  self->forms.dictionary = self->pattern.dictionary;
  self->pattern.dictionary = listed->dictionary;
  self->pattern.memory += listed->memory + 2 * self->forms.each.size;
  return &self->pattern;
}
