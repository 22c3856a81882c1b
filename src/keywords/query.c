/* The parser of queries. docs/reference.md has its rules. */
#include "keywords/query.h"

#include "text/window.h"

/* Sets of characters, each ended by 0. */
static const uint32_t quotes[] = U"\"“”„«»";
static const uint32_t opening_punctuation[] = U"([¿¡（";
/* Pasted right-to-left text brings these along. Being invisible, they must not hide a quote or
 * a -. */
static const uint32_t direction_marks[] = {0x200E, 0x200F, 0x061C, 0};
static const uint32_t closing_punctuation[] = U",.;:!?)]*…，。、；：！？）";

/* A piece of what was typed: a term, or an OR. */
typedef struct {
  kmp_bytes text;
  bool is_or, is_excluded, is_closed;
} query_token;

typedef struct {
  kmp_job *job;
  kmp_bytes typed;
  size_t at;
} query_reader;

static bool is_one_of(uint32_t code, const uint32_t *set) {
  while (*set && *set != code)
    set++;
  return *set != 0;
}

static bool is_white_space(uint32_t code) {
  return kmp_traits_of(code).flags & KMP_IS_SPACE;
}

static bool is_quote(uint32_t code) {
  return is_one_of(code, quotes);
}

static bool is_opening(uint32_t code) {
  return is_one_of(code, opening_punctuation) || is_one_of(code, direction_marks);
}

static bool is_closing(uint32_t code) {
  return is_one_of(code, closing_punctuation);
}

static bool may_follow_minus(uint32_t code) {
  return kmp_traits_of(code).flags & KMP_IS_LETTER || is_quote(code);
}

typedef bool code_test(uint32_t code);

/* The offset after the character at `at` if that passes the test, and otherwise `at`. */
static size_t after_one(const query_reader *self, size_t at, code_test *test) {
  uint32_t code = KMP_INVALID_CODE;
  size_t end = at < self->typed.size ? kmp_code_after(self->typed, at, &code) : at;
  return end > at && test(code) ? end : at;
}

/* The first offset from `at` on whose character does not give the test's `result`. */
static size_t after_all(const query_reader *self, size_t at, code_test *test, bool result) {
  while (at < self->typed.size && kmp_tick(self->job, 1)) {
    uint32_t code = 0;
    size_t end = kmp_code_after(self->typed, at, &code);
    if (test(code) != result)
      break;
    at = end;
  }
  return at;
}

/* The text from `start` to `end`, without the characters at its end that pass the test. */
static kmp_bytes trim_end(const query_reader *self, size_t start, size_t end, code_test *test) {
  while (end > start && kmp_tick(self->job, 1)) {
    uint32_t code = 0;
    size_t before = kmp_code_before(self->typed, end, &code);
    if (!test(code))
      break;
    end = before;
  }
  return kmp_slice(self->typed, start, end);
}

static bool is_exactly(kmp_bytes text, const char *word) {
  return text.size == strlen(word) && kmp_has_prefix(text, word);
}

/* Reads a phrase from after its opening quote. */
static void read_phrase(query_reader *self, size_t start, query_token *token) {
  start = after_all(self, start, is_white_space, true);
  size_t end = after_all(self, start, is_quote, false);
  token->text = trim_end(self, start, end, is_white_space);
  token->is_closed = end < self->typed.size;
  self->at = after_all(self, after_one(self, end, is_quote), is_closing, true);
}

/* Reads an unquoted term, of which all before `start` is known to be punctuation or a minus. */
static void read_word(query_reader *self, size_t start, query_token *token) {
  size_t end = after_all(self, start, is_white_space, false);
  kmp_bytes whole = kmp_slice(self->typed, self->at, end);
  token->text = trim_end(self, start, end, is_closing);
  if (token->text.size == 0)
    token->text = whole;
  if (is_exactly(whole, "-"))
    token->text = KMP_NO_BYTES;
  token->is_or = is_exactly(whole, "OR");
  self->at = end;
}

/* It is false at the end of what was typed. */
static bool read_token(query_reader *self, query_token *token) {
  self->at = after_all(self, self->at, is_white_space, true);
  if (self->at == self->typed.size || self->job->status != KMP_OK)
    return false;
  *token = (query_token){0};
  size_t start = after_all(self, self->at, is_opening, true);
  token->is_excluded = start < self->typed.size && self->typed.bytes[start] == '-' &&
                       kmp_is_boundary(self->typed, start + 1) &&
                       after_one(self, start + 1, may_follow_minus) > start + 1;
  start += token->is_excluded;
  size_t after_quote = after_one(self, start, is_quote);
  if (after_quote > start)
    read_phrase(self, after_quote, token);
  else
    read_word(self, start, token);
  return self->job->status == KMP_OK;
}

/* Adds a token as a term. It is false if the term folds to nothing, or if the job has failed. */
static bool add_query_term(kmp_job *job, kmp_query *query, kmp_folder *folder,
                           const query_token *token, bool follows_or) {
  size_t size_before = query->folded.bytes.size;
  if (token->text.size > KMP_MAX_KEYWORD_BYTES) /* It is refused before any time goes into it. */
    return kmp_fail(job, KMP_LIST_TOO_BIG);
  if (!kmp_fold_append(job, folder, &query->folded.bytes, token->text, KMP_MAX_KEYWORD_BYTES,
                       KMP_LIST_TOO_BIG) ||
      query->folded.bytes.size == size_before)
    return false;
  bool is_alternative = follows_or && query->term_count > 0 &&
                        query->terms[query->term_count - 1].group != KMP_EXCLUDED;
  query->group_count += !token->is_excluded && !is_alternative;
  query->has_exclusions |= token->is_excluded;
  kmp_query_term term = {token->is_excluded ? KMP_EXCLUDED : (uint32_t)query->group_count - 1,
                         token->is_closed};
  if (!kmp_strings_end(job, &query->folded) ||
      !kmp_list_add(job, query->list, token->text, KMP_NO_BYTES, 0) ||
      !kmp_buffer_append(job, &query->term_buffer, &term, sizeof term))
    return false;
  query->terms = query->term_buffer.data;
  query->term_count++;
  return true;
}

bool kmp_read_query(kmp_job *job, kmp_query *query, kmp_bytes typed, kmp_fold fold) {
  KMP_ASSERT(fold.query && !query->list);
  query->list = kmp_new_list(job);
  kmp_folder folder;
  kmp_start_folder(&folder, fold);
  query_reader reader = {job, typed, 0};
  query_token token = {0};
  size_t token_count = 0;
  for (bool follows_or = false; read_token(&reader, &token); token_count++) {
    if (token.is_or)
      follows_or = true;
    else if (add_query_term(job, query, &folder, &token, follows_or))
      follows_or = false;
  }
  /* If OR is all that was typed, it is a word, or the start of one. */
  if (token_count == 1 && token.is_or && job->status == KMP_OK)
    add_query_term(job, query, &folder, &token, false);
  kmp_free_folder(&folder);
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
