/* The words of the options argument. Each is a bit, and a set of options is an unsigned. */
#ifndef KMP_BASE_OPTIONS_H
#define KMP_BASE_OPTIONS_H

/* In the order in which error messages list them. */
#define KMP_EACH_OPTION(option)                                                                    \
  option(NOCASE, "nocase") option(NOACCENT, "noaccent") option(WORD, "word")                       \
      option(OVERLAP, "overlap") option(NOOVERLAP, "nooverlap") option(EXACT, "exact")

#define KMP_OPTION_INDEX(name, word) KMP_INDEX_OF_##name,
#define KMP_OPTION_BIT(name, word) KMP_##name = 1 << KMP_INDEX_OF_##name,
enum { KMP_EACH_OPTION(KMP_OPTION_INDEX) KMP_OPTION_COUNT };
enum { KMP_EACH_OPTION(KMP_OPTION_BIT) };

enum {
  /* A fold is any combination of these. A pattern is compiled for one fold. */
  KMP_FOLDS = KMP_NOCASE | KMP_NOACCENT,
  /* What every search takes, and what those take that can see overlapping matches. */
  KMP_MATCHING = KMP_FOLDS | KMP_WORD,
  KMP_SWEEPING = KMP_MATCHING | KMP_OVERLAP | KMP_NOOVERLAP
};

#endif
