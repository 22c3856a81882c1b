/* Makes terms and groups of a query's tokens. */
#include "query/terms.h"

#include "query/tokens.h"
#include "text/window.h"

typedef struct {
  kmp_job *job;
  kmp_query *query;
  kmp_folder folder;
} query_builder;

/* It is false if the term folds to nothing, or if the job has failed. */
static bool add_query_term(query_builder *self, kmp_bytes text, kmp_query_term term) {
  kmp_job *job = self->job;
  kmp_query *query = self->query;
  size_t size_before = query->folded.bytes.size;
  if (text.size > KMP_MAX_KEYWORD_BYTES) /* It is refused before any time goes into it. */
    return kmp_fail(job, KMP_LIST_TOO_BIG);
  if (!kmp_fold_append(job, &self->folder, &query->folded.bytes, text, KMP_MAX_KEYWORD_BYTES,
                       KMP_LIST_TOO_BIG) ||
      query->folded.bytes.size == size_before || !kmp_strings_end(job, &query->folded) ||
      !kmp_list_add(job, query->list, text, KMP_NO_BYTES, 0) ||
      !kmp_buffer_append(job, &query->term_buffer, &term, sizeof term))
    return false;
  query->terms = query->term_buffer.data;
  query->term_count++;
  return true;
}

/* Adds a token's terms, and is false if it has none. The exclusions get numbers of their own, since
 * the number of the other groups is not known yet. */
static bool add_token(query_builder *self, const kmp_token *token, bool follows_or) {
  kmp_query *query = self->query;
  bool is_excluded = token->signed_text.size > 0;
  bool is_alternative = follows_or && !is_excluded && query->term_count > 0 &&
                        query->terms[query->term_count - 1].kind == KMP_WANTED;
  size_t group = is_excluded ? query->group_count - query->wanted_groups
                             : query->wanted_groups - is_alternative;
  kmp_query_term term = {(uint32_t)group, is_excluded ? KMP_EXCLUDED : KMP_WANTED, token->is_phrase,
                         token->is_closed, false};
  if (!add_query_term(self, token->text, term))
    return false;
  query->group_count += !is_alternative;
  query->wanted_groups += !is_alternative && !is_excluded;
  term.kind = KMP_SIGNED;
  return !is_excluded || add_query_term(self, token->signed_text, term);
}

static void add_tokens(query_builder *self, kmp_bytes typed, bool takes_punctuation) {
  kmp_token_reader reader = kmp_start_tokens(self->job, typed);
  kmp_token token = {0};
  size_t token_count = 0;
  for (bool follows_or = false; kmp_read_token(&reader, &token); token_count++) {
    if (token.is_or)
      follows_or = true;
    else if ((takes_punctuation || !token.is_punctuation) && add_token(self, &token, follows_or))
      follows_or = false;
  }
  /* If OR is all that was typed, it is a word, or the start of one. */
  if (token_count == 1 && token.is_or && self->job->status == KMP_OK)
    add_token(self, &token, false);
}

static bool has_one_or_two_letters(kmp_bytes folded) {
  size_t at = 0;
  for (size_t count = 0; count < 2 && at < folded.size; count++) {
    if (!(kmp_traits_at(folded, at).flags & KMP_IS_WORD) || folded.bytes[at] == '_')
      return false;
    at = kmp_character_end(folded, at);
  }
  return at == folded.size;
}

bool kmp_read_query(kmp_job *job, kmp_query *query, kmp_bytes typed, kmp_fold fold) {
  KMP_ASSERT(fold.query && !query->list);
  query->list = kmp_new_list(job);
  query_builder builder = {.job = job, .query = query};
  kmp_start_folder(&builder.folder, fold);
  add_tokens(&builder, typed, false);
  if (query->term_count == 0)
    add_tokens(&builder, typed, true);
  kmp_free_folder(&builder.folder);
  for (size_t i = 0; i < query->term_count && kmp_tick(job, 1); i++) {
    kmp_query_term *term = &query->terms[i];
    if (term->kind != KMP_WANTED)
      term->group += (uint32_t)query->wanted_groups;
    else if (i + 1 < query->term_count)
      term->is_small_word = has_one_or_two_letters(kmp_string_at(&query->folded, i));
  }
  return job->status == KMP_OK;
}

size_t kmp_query_memory(const kmp_query *query) {
  return kmp_list_memory(query->list) + query->folded.bytes.capacity + query->folded.ends.capacity +
         query->term_buffer.capacity;
}

void kmp_free_query(kmp_query *query) {
  kmp_release_list(query->list);
  kmp_strings_free(&query->folded);
  kmp_buffer_free(&query->term_buffer);
}
