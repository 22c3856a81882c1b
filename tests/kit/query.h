/* What the parts of the oracle for queries share. tokens.c cuts a query into words and phrases,
 * query.c looks for those in a text, and fuzzy.c says what that option forgives them.
 * question.c has what `smart` and `question` add. */
#ifndef TESTS_KIT_QUERY_H
#define TESTS_KIT_QUERY_H

#include "kit.h"

/* The places are bytes of the query. */
typedef struct {
  size_t start, end;             /* without quotes, minus sign or the signs around it */
  size_t typed_start, typed_end; /* with its quotes and minus sign */
  bool is_excluded;
  bool is_phrase;
  bool is_closed; /* a phrase that has its closing quote, or a word that must be whole */
  bool is_and;    /* the word AND */
  bool is_or;     /* the word OR, which is no term */
} token;

/* The `keyword` of a query's match is the group that it counts for in the choice of a snippet.
 * Under fuzzy it may count for none, or for one of several with an equal claim. */
enum { NO_GROUP = MAX_KEYWORDS, ONE_OF_SEVERAL_GROUPS };

/* tokens.c */
/* A copy of a stretch, which lasts until the next call. */
const string *part_of(const string *whole, size_t start, size_t end);
/* Whether there is a character at `at`, and it is one of these. */
bool is_among(const string *text, size_t at, const char *choices);
bool is_quote(const string *text, size_t at);
/* `tokens` has room for one for each byte. Returns their number. */
size_t read_tokens(const string *typed, token *tokens);

/* question.c */
/* `tokens` has room for one for each byte. Returns their number. */
size_t read_question(const string *typed, bool takes_common_words, token *tokens);
enum { MOST_VARIANTS = 12, LONGEST_WITH_VARIANTS = 128 /* folded bytes */ };
/* A term's stem, and its spellings with another article or none. Returns their number. */
size_t list_variants(const trial *input, const token *read, string variants[MOST_VARIANTS]);

/* fuzzy.c */
/* A stretch as a query folds it. It is cut if it is very long, and lasts until the next call. */
const string *fold_term(const string *typed, size_t start, size_t end);
bool can_be_forgiven(const string *typed, const token *read);
/* Whether it folds to one or two letters. */
bool is_short_term(const string *typed, const token *read);
/* The end of a match that reaches `at`, once it has taken the rest of its word. */
size_t rest_of_word(const string *text, size_t at);
/* Whether the rules are tried at this byte. The next two take only such a `start`. */
bool is_tried_at(const string *text, size_t at);
typedef struct {
  size_t end; /* before it takes the rest of its word; 0 if nothing was found */
  size_t typos;
  bool ends_word;
} finding;
/* A term's match by the first rule that fits. The term as it was typed is not among them. */
finding find_forgiven(const trial *input, const token *read, size_t start);
/* A match of the letters of two terms, joined. */
finding find_joined(const trial *input, const token *first, const token *second, size_t start);

#endif
