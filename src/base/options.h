/* The words of the options argument. Each is a bit, and a set of options is an unsigned. */
#ifndef KMP_BASE_OPTIONS_H
#define KMP_BASE_OPTIONS_H

/* In the order in which error messages list them. */
/* clang-format off */
#define KMP_EACH_OPTION(option) \
  option(NOCASE, "nocase") \
  option(NOACCENT, "noaccent") \
  option(NORMALIZE, "normalize") \
  option(LOOSE, "loose") \
  option(NOPUNCT, "nopunct") \
  option(WORD, "word") \
  option(WORDSTART, "wordstart") \
  option(OVERLAP, "overlap") \
  option(NOOVERLAP, "nooverlap") \
  option(HTML, "html") \
  option(EXACT, "exact") \
  option(ANY, "any") \
  option(ALL, "all") \
  option(QUERY, "query") \
  option(FUZZY, "fuzzy") \
  option(SMART, "smart") \
  option(QUESTION, "question") \
  option(DISGUISED, "disguised") \
  option(ENDINGS, "endings") \
  option(NAMES, "names") \
  option(WILDCARDS, "wildcards")
/* clang-format on */

#define KMP_OPTION_INDEX(name, word) KMP_INDEX_OF_##name,
#define KMP_OPTION_BIT(name, word) KMP_##name = 1 << KMP_INDEX_OF_##name,
enum { KMP_EACH_OPTION(KMP_OPTION_INDEX) KMP_OPTION_COUNT };
enum { KMP_EACH_OPTION(KMP_OPTION_BIT) };

enum {
  /* These two fold each character without regard to its neighbours. */
  KMP_LETTER_FOLDS = KMP_NOCASE | KMP_NOACCENT,
  /* Reading the word `loose` or `query` sets all of these. */
  KMP_LOOSE_FOLDS = KMP_LETTER_FOLDS | KMP_NORMALIZE | KMP_LOOSE,
  /* A fold is a combination of these. A pattern is compiled for one fold. */
  KMP_FOLDS = KMP_LOOSE_FOLDS | KMP_NOPUNCT,
  /* A function takes all of these or none. Reading the word `smart` or `question` sets the bit of
   * `fuzzy` too, and that sets the bit of `query`. */
  KMP_QUERIES = KMP_QUERY | KMP_FUZZY | KMP_SMART | KMP_QUESTION,
  /* In an index search, these read the statistics of the table. */
  KMP_KNOWS_TABLE = KMP_SMART | KMP_QUESTION,
  /* These give each keyword several forms, and are an error without `disguised`. */
  KMP_FORM_OPTIONS = KMP_ENDINGS | KMP_NAMES | KMP_WILDCARDS,
  KMP_DISGUISES = KMP_DISGUISED | KMP_FORM_OPTIONS,
  /* The options on which the compiling of a pattern depends. */
  KMP_COMPILED_OPTIONS = KMP_FOLDS | KMP_QUERIES | KMP_DISGUISES,
  /* Reading the word `disguised` sets these in place of any other folds. They find a keyword as it
   * is written, and its stage finds the rest. */
  KMP_WRITTEN_FOLDS = KMP_NOCASE | KMP_NORMALIZE,
  KMP_WORD_TESTS = KMP_WORD | KMP_WORDSTART,
  /* Every search takes KMP_MATCHING. Those that can see overlapping matches take KMP_SWEEPING. */
  KMP_MATCHING = KMP_FOLDS | KMP_WORD_TESTS | KMP_DISGUISES,
  KMP_SWEEPING = KMP_MATCHING | KMP_OVERLAP | KMP_NOOVERLAP
};

/* No word sets this bit. The texts of such a search are the columns of an index, in order. */
#define KMP_IN_INDEX (1U << 31)

#endif
