/* Makes terms and groups of a query's tokens. */
#include "query/terms.h"

#include "query/marked.h"
#include "text/window.h"

/* The exclusions get numbers of their own, since the number of the other groups is not known yet.
 */
bool kmp_add_term(kmp_query_builder *builder, kmp_bytes text, kmp_query_term term,
                  bool joins_group) {
  kmp_job *job = builder->job;
  kmp_query *query = builder->query;
  bool is_wanted = term.kind == KMP_WANTED;
  joins_group = joins_group && query->term_count > 0 &&
                (query->terms[query->term_count - 1].kind == KMP_WANTED) == is_wanted;
  size_t groups = is_wanted ? query->wanted_groups : query->group_count - query->wanted_groups;
  term.group = (uint32_t)(groups - joins_group);
  size_t size_before = query->folded.bytes.size;
  if (text.size > KMP_MAX_KEYWORD_BYTES) /* It is refused before any time goes into it. */
    return kmp_fail(job, KMP_LIST_TOO_BIG);
  if (!kmp_fold_append(job, &builder->folder, &query->folded.bytes, text, KMP_MAX_KEYWORD_BYTES,
                       KMP_LIST_TOO_BIG) ||
      query->folded.bytes.size == size_before || !kmp_strings_end(job, &query->folded) ||
      !kmp_list_add(job, query->list, text, KMP_NO_BYTES, 0) ||
      !kmp_buffer_append(job, &query->term_buffer, &term, sizeof term))
    return false;
  query->terms = query->term_buffer.data;
  query->term_count++;
  query->group_count += !joins_group;
  query->wanted_groups += !joins_group && is_wanted;
  return true;
}

/* A synonym for several words joins the group of each. So `new york` becomes `new OR nyc` and
 * `york OR nyc`, which is the same as `new york` or `nyc`. */
bool kmp_add_synonyms_of(kmp_query_builder *builder, kmp_bytes word, uint16_t column,
                         bool joins_group) {
  const kmp_record *synonyms = builder->synonyms.data;
  size_t count = builder->synonyms.size / sizeof *synonyms;
  size_t start = (size_t)(word.bytes - builder->typed.bytes);
  bool has_term = false;
  kmp_query_term synonym = {
      .column = column, .forgives = KMP_FORGIVES_ENDINGS, .is_closed = true, .is_added = true};
  for (size_t i = 0; i < count && kmp_tick(builder->job, 1); i++) {
    if (kmp_covers(&synonyms[i], start, word.size))
      has_term |= kmp_add_term(builder, synonyms[i].text, synonym, joins_group || has_term);
  }
  return has_term;
}

bool kmp_add_word(kmp_query_builder *builder, kmp_bytes word, kmp_query_term term,
                  bool joins_group) {
  const kmp_record *synonyms = builder->synonyms.data;
  size_t count = builder->synonyms.size / sizeof *synonyms;
  size_t start = (size_t)(word.bytes - builder->typed.bytes);
  bool is_replaced = false;
  bool is_kept = false; /* by one list, although another may replace it */
  for (size_t i = 0; i < count; i++) {
    if (kmp_covers(&synonyms[i], start, word.size))
      *(synonyms[i].kind == KMP_REPLACEMENT ? &is_replaced : &is_kept) = true;
  }
  bool has_term = (is_kept || !is_replaced) && kmp_add_term(builder, word, term, joins_group);
  if (has_term && builder->options & KMP_KNOWS_TABLE)
    kmp_add_variants(builder);
  return kmp_add_synonyms_of(builder, word, term.column, joins_group || has_term) || has_term;
}

/* Adds a token's terms, and is false if it has none. */
static bool add_token(kmp_query_builder *self, const kmp_token *token, bool follows_or) {
  kmp_query_term term = {
      .column = token->column, .is_phrase = token->is_phrase, .is_closed = token->is_closed};
  if (token->signed_text.size > 0) {
    term.kind = KMP_EXCLUDED;
    kmp_query_term with_sign = {
        .kind = KMP_SIGNED, .is_phrase = token->is_phrase, .is_closed = token->is_closed};
    return kmp_add_term(self, token->text, term, false) &&
           kmp_add_term(self, token->signed_text, with_sign, true);
  }
  if (!token->is_closed)
    term.forgives = KMP_FORGIVES_ENDINGS | KMP_FORGIVES_SIGNS | KMP_FORGIVES_JOINING |
                    KMP_FORGIVES_TYPOS | (self->options & KMP_SMART ? KMP_FORGIVES_FORMS : 0);
  return token->is_phrase || token->text.size == 0
             ? kmp_add_term(self, token->text, term, follows_or)
             : kmp_add_word(self, token->text, term, follows_or);
}

/* Under `smart`, AND between two terms is ignored. At the end it may be the start of a word. */
static bool is_ignored_and(const kmp_query_builder *self, const kmp_token *token,
                           kmp_token_reader rest) {
  kmp_token next;
  return self->options & KMP_SMART && token->is_and && self->query->term_count > 0 &&
         kmp_read_token(&rest, &next) && !next.is_or;
}

static kmp_token_reader start_typed_tokens(const kmp_query_builder *self) {
  kmp_token_reader reader = kmp_start_tokens(self->job, self->typed);
  reader.columns = self->options & KMP_SMART ? self->columns : NULL;
  return reader;
}

/* A synonym stands for whole wanted words. This drops each one whose span touches anything else, as
 * that of "new york" does in `-new york` and in `new york's`. */
static void drop_partial_synonyms(kmp_query_builder *self) {
  kmp_record *synonyms = self->synonyms.data;
  size_t count = self->synonyms.size / sizeof *synonyms;
  kmp_token_reader reader = start_typed_tokens(self);
  kmp_token token;
  for (size_t from = 0; count > 0 && kmp_read_token(&reader, &token); from = reader.at) {
    bool is_word = !token.is_phrase && !token.is_or && token.signed_text.size == 0;
    size_t start = token.text.size > 0 ? (size_t)(token.text.bytes - self->typed.bytes) : reader.at;
    size_t kept = 0;
    for (size_t i = 0; i < count && kmp_tick(self->job, 1); i++) {
      if (synonyms[i].second <= from || reader.at <= synonyms[i].first ||
          (is_word && kmp_covers(&synonyms[i], start, token.text.size)))
        synonyms[kept++] = synonyms[i];
    }
    count = kept;
  }
  self->synonyms.size = count * sizeof *synonyms;
}

static void add_tokens(kmp_query_builder *self, bool takes_punctuation) {
  kmp_token_reader reader = start_typed_tokens(self);
  kmp_token token = {0};
  size_t token_count = 0;
  for (bool follows_or = false; kmp_read_token(&reader, &token); token_count++) {
    if (token.is_or)
      follows_or = true;
    else if ((takes_punctuation || !token.is_punctuation) &&
             (follows_or || !is_ignored_and(self, &token, reader)) &&
             add_token(self, &token, follows_or))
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

static void finish_terms(kmp_job *job, kmp_query *query, unsigned options) {
  bool is_last_typed = true;
  for (size_t i = query->term_count; i-- > 0 && kmp_tick(job, 1);) {
    kmp_query_term *term = &query->terms[i];
    if (term->kind != KMP_WANTED)
      term->group += (uint32_t)query->wanted_groups;
    else if (!is_last_typed && !(options & KMP_QUESTION))
      term->is_small_word = has_one_or_two_letters(kmp_string_at(&query->folded, i));
    is_last_typed &= term->is_added;
  }
}

bool kmp_read_query(kmp_job *job, kmp_query *query, kmp_bytes source, unsigned options,
                    const kmp_column_names *columns) {
  KMP_ASSERT(options & KMP_QUERY && !query->list);
  query->list = kmp_new_list(job);
  if (!query->list)
    return false;
  kmp_query_builder builder = {job, query, options, columns, .typed = source};
  kmp_start_folder(&builder.folder, kmp_fold_for(options));
  if (kmp_is_marked(job, source))
    kmp_add_marked(&builder, source);
  if (options & KMP_QUESTION) {
    kmp_add_question(&builder);
  } else {
    if (builder.synonyms.size > 0)
      drop_partial_synonyms(&builder);
    add_tokens(&builder, false);
    if (query->term_count == 0)
      add_tokens(&builder, true);
  }
  kmp_free_folder(&builder.folder);
  kmp_buffer_free(&builder.synonyms);
  finish_terms(job, query, options);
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
