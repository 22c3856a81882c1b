/* The families of SQL functions. The file of each ends with a table of its functions, whose last
 * entry has no name. */
#ifndef KMP_FUNCTIONS_FUNCTIONS_H
#define KMP_FUNCTIONS_FUNCTIONS_H

#include "base/options.h"
#include "host/connection.h"

typedef const kmp_function *kmp_family(void);

KMP_PRIVATE kmp_family kmp_find_functions, kmp_rewrite_functions, kmp_match_functions,
    kmp_list_functions, kmp_line_functions, kmp_index_functions, kmp_structure_functions,
    kmp_like_functions, kmp_info_functions;

/* A function for one pattern, and its twin for a keyword list, which never takes a query. */
#define KMP_WITH_ANY(name, fewest, most, options, traits, ...)                                     \
  {name, fewest, most, options, traits, __VA_ARGS__}, {                                            \
    name "_any", fewest, most, (options) & ~(unsigned)KMP_QUERIES, (traits) | KMP_TAKES_LIST,      \
        __VA_ARGS__                                                                                \
  }

#endif
