/* The test kit: a second extension, with the brute-force oracle and what SQL cannot do alone.
 * It shares no code with kmp, and reads the Unicode Character Database itself.
 *
 * A *trial* is one input: a text, a pattern or list, and options. generate.c makes random trials.
 * naive.c finds a trial's matches by trying every place, and answers.c works out from those what
 * each function should give. compare.c then asks kmp about the one trial, whereas tables.c gives
 * the answers to the tests in tests/tables, which ask kmp about many rows. */
#ifndef TESTS_KIT_H
#define TESTS_KIT_H

#include <sqlite3ext.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

SQLITE_EXTENSION_INIT3

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { MAX_STRING = 17000, MAX_KEYWORDS = 40 };

typedef struct {
  size_t size;
  uint8_t bytes[MAX_STRING];
} string;

/* One input on which every function is compared with the oracle. */
typedef struct trial {
  string text;
  string keywords[MAX_KEYWORDS]; /* the first is the pattern, unless `form` makes a list */
  size_t keyword_count;
  /* How the keywords are given to kmp. A PADDED_SET is a kmp_set with the filler keywords too. */
  enum { ONE_PATTERN, JSON_LIST, SET_LIST, PADDED_SET } form;
  bool is_blob, nocase, noaccent, normalize, loose, nopunct, word, wordstart;
  bool query;           /* with it, loose and the options that loose implies are set too */
  bool fuzzy;           /* with it, query and wordstart are set too */
  bool smart, question; /* with either, fuzzy is set too */
  bool disguised;       /* with it, nocase and normalize are the only folds that are set */
  bool endings, names, wildcards;
  int start, nth;        /* for kmp_find; they also give the size of a snippet */
  bool is_warmed_up;     /* whether the pattern is first used on many rows and much text */
  struct trial *allowed; /* NULL, or the same with the phrases that are exceptions to a list */
} trial;

/* unicode.c */
enum { CODES = 0x110000, INVALID = CODES };
typedef struct {
  uint32_t folding[3];
  uint32_t *decomposition; /* ends with 0 */
  char *name;
  char category[3], grapheme_break[4];
  uint8_t combining_class;
  char digit; /* the ASCII digit of the same decimal value, or 0 */
  bool is_canonical, is_unspaced, is_pointed, is_space, is_ignorable, is_picture, is_tone;
  bool is_stacking, is_consonant, is_virama; /* its script stacks consonants; its part in that */
  bool is_terminal;                          /* punctuation that ends a clause */
} character;
/* The one after the last code point has no properties. */
extern character characters[CODES + 1];
bool load_unicode(void);
/* 0 if there is none. */
uint32_t code_named(const char *name);
/* The end of the character that begins at `start`, and the start of the one that ends at `end`. */
size_t character_end(const string *text, size_t start);
size_t character_start(const string *text, size_t end);
uint32_t code_at(const string *text, size_t start);
size_t encode(uint32_t code, uint8_t *bytes);

/* folding.c */
enum { MAX_FOLDED = 11 * MAX_STRING };
/* Writes the folding of a stretch of whole characters, and returns its size. */
size_t fold_stretch(const trial *options, const string *text, size_t start, size_t end,
                    uint8_t *folded);
bool vanishes(const trial *options, const string *text, size_t at);
/* Whether normalize ties the character at `at` to the one before. */
bool is_tied(const trial *options, const string *text, size_t at);
/* Whether the character at `at` belongs to the syllable before it, under normalize or more. */
bool is_inside_syllable(const trial *options, const string *text, size_t at);
bool is_inside_word(const trial *options, const string *text, size_t at);

/* naive.c */
typedef struct {
  size_t start, end, keyword;
} occurrence;
/* Every occurrence, by start and then longest first. The caller frees them. */
size_t find_all(const trial *input, occurrence **found);
/* The same for the keywords as they are written, without disguises or exceptions. */
size_t find_keywords(const trial *input, occurrence **found);
/* What is highlighted or masked of a match: under normalize, the syllables that it touches. */
occurrence shown_part(const trial *input, occurrence match);
/* The end of the match of a query's term at the byte `start` of the trial's text, or 0. */
size_t term_end(const trial *input, const string *term, bool is_closed, size_t start);
void censor_naively(const trial *input, string *kept);
/* How many of the keywords are not empty or repeats, once folded. */
size_t count_keywords(const trial *input);

/* generate.c */
/* Makes the trial that the bytes describe. kit.c lists the kinds. False for an unknown kind. */
bool generate_trial(const char *kind, const uint8_t *bytes, size_t size, trial *input);
/* The filler keywords make a list so large that kmp's automaton cannot give each state a full row
 * of transitions. Each contains FILLER_MARK, a byte that no generated text has, so none matches. */
enum { FILLER_COUNT = 24 * 256, FILLER_SIZE = 5, FILLER_MARK = 0xFE };

/* Sets a trial's options from their words. */
void read_trial_options(trial *input, const char *options);
enum { OPTIONS_SIZE = 80 };
/* Writes the words of a trial's options, each with a space after it. */
void write_trial_options(const trial *input, char *options);

/* tokens.c, query.c, fuzzy.c and question.c. The query is the trial's pattern, and has at most
 * MAX_KEYWORDS words and phrases. */
typedef struct {
  occurrence *matches;
  size_t count;
} match_list;
/* How many words and phrases this would have as the trial's query. */
size_t count_tokens(const trial *input, const string *typed);
typedef struct {
  bool is_satisfied;
  bool has_term; /* even one whose matches are not shown */
  size_t typos;  /* the fewest that the groups need, added up */
} query_verdict;
/* It also gives the matches that are shown, in the order of find_all. The caller frees them. */
query_verdict solve_query(const trial *input, match_list *found);

/* disguises.c: the matches under `disguised`, in no order. `parted` is NULL for keywords. For
 * allowed phrases it is the text with NUL for each underscore, and they have no disguise but a sign
 * for a space. */
match_list find_disguised(const trial *input, const string *parted);
/* How many matches in disguise another keyword fits as well. It is the answer of "guesses". */
size_t count_guesses(const trial *input);
/* generate_disguises.c: replaces a trial's text, and as many keywords as it has. */
void generate_disguises(const uint8_t *bytes, size_t size, trial *input);

/* answers.c */
/* All that the oracle finds out about a trial. */
typedef struct {
  const trial *input;
  match_list all, disjoint;
  size_t distinct_keywords;
  query_verdict verdict;
  size_t position[MAX_STRING + 1]; /* of each offset in the text, as SQL counts */
} solution;
/* `solved` is all zero, or an earlier solution, which this frees. */
void solve_trial(const trial *input, solution *solved);

/* A call of one of kmp's functions on a trial. */
typedef struct {
  const char *function; /* its name without "kmp_" and "_any" */
  const char *options;  /* only "overlap", "nooverlap" and "html" count; the trial has the others */
  int start, nth;       /* for kmp_find */
} call;
bool sees_overlaps(const call *asked);
/* What the option html makes of a byte, or NULL if it stays. */
const char *entity_for(uint8_t byte);
/* Writes the right answer: a number's digits, a text's bytes, or rows as write_rows has them. It
 * assumes the replacement 'xy', the mask '•', the marks '[' and ']]', and that keyword k of a map
 * is replaced by '<k>'. For kmp_score it gives only the sign, since no value is promised. The
 * function "typos", which kmp lacks, gives the number that orders the scores under fuzzy. */
typedef enum { NO_ANSWER, NUMBER_ANSWER, TEXT_ANSWER, ROWS_ANSWER } answer_type;
answer_type write_answer(const solution *solved, const call *asked, sqlite3_str *out);

/* statement.c. In a statement ?1 is the text, ?2 the pattern and ?3 the options. */
/* SQL for the trial's pattern or list, for sqlite3_free. */
char *pattern_as_sql(const trial *input);
/* Prepares a statement and binds those three parameters. */
sqlite3_stmt *prepare_for_trial(sqlite3 *db, const trial *input, const char *sql);
/* Runs a statement, and writes each value of each row, or else the error message. */
void write_rows(sqlite3 *db, const trial *input, const char *sql, sqlite3_str *out);
void write_value(sqlite3_str *out, bool is_blob, const uint8_t *bytes, size_t size);
void write_sql_value(sqlite3_str *out, sqlite3_value *value);
/* As sqlite3_str_finish, but an empty string is not NULL. */
char *finish_string(sqlite3_str *built);
/* False if the value is too long. */
bool read_string(sqlite3_value *value, string *target);

/* compare.c, options.c, lines.c and json.c. Each of these gives NULL if kmp agrees with the oracle,
 * and else a report for sqlite3_free. */
char *compare_trial(sqlite3 *db, const trial *input);
enum { FIRST_WORD_BYTE = 0xE0 }; /* see options.c */
char *compare_options(sqlite3 *db, const uint8_t *bytes, size_t size);
char *compare_lines(sqlite3 *db, const uint8_t *bytes, size_t size);
char *compare_json(sqlite3 *db, const uint8_t *bytes, size_t size);

/* snippet.c: what is wrong with a snippet of these matches, or NULL. Its marks are FILLER_MARK and
 * one of < > ~. */
const char *judge_snippet(const trial *input, const occurrence *matches, size_t count,
                          bool may_overlap, size_t size, const uint8_t *snippet,
                          size_t snippet_size);

/* segments.c: NULL if kmp survives, or a report. */
char *check_segments(sqlite3 *db, const uint8_t *bytes, size_t size);

/* kit.c: checks the input of some kind that the bytes describe. NULL if all is well, or a report.
 */
char *check_input(sqlite3 *db, const char *kind, const uint8_t *bytes, size_t size);
int sqlite3_kit_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

/* tables.c, like.c and probes.c */
int register_table_oracle(sqlite3 *db);
int register_like_oracle(sqlite3 *db);
int register_probes(sqlite3 *db);

#endif
