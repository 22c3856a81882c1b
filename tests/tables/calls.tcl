# The calls and options that the tests of this folder make, and what the library itself offers.
# coverage.test fails if the library has a function or an option that is missing here.

# The calls that search a text, with the arguments that come between the pattern and the options,
# and with options that are added to each set. A function's _any twin is called in the same ways.
# The values of the operands are those that the oracle assumes.
set searchCalls {
    kmp_find         {}                                {}
    kmp_find         {-1}                              {}
    kmp_find         {2 2}                             {}
    kmp_contains     {}                                {}
    kmp_contains_all {}                                {}
    kmp_count        {}                                {}
    kmp_count        {}                                overlap
    kmp_matches      {}                                {}
    kmp_matches      {}                                nooverlap
    kmp_split        {}                                {}
    kmp_replace      {'xy'}                            {}
    kmp_replace_map  {}                                {}
    kmp_mask         {'•'}                             {}
    kmp_mask         {'•'}                             nooverlap
    kmp_highlight    {'[' ']]'}                        {}
    kmp_highlight    {'[' ']]'}                        html
    kmp_highlight    {'[' ']]'}                        nooverlap
    kmp_snippet      {x'fe3c' x'fe3e' x'fe7e' 24}      html
    kmp_snippet      {x'fe3c' x'fe3e' x'fe7e' 9}       nooverlap
    kmp_censor       {}                                {}
    kmp_score        {}                                {}
    kmp_score        {}                                html
}

# The other functions that kmp registers, and the file of this folder that runs each over a table.
set otherFunctions {
    kmp_set keywords.test  kmp_except keywords.test
    kmp_fold others.test  kmp_lines others.test  kmp_version others.test  kmp_info others.test
    kmp_period others.test  kmp_prefixes others.test  kmp_count_aba others.test  kmp_add_synonyms others.test
    kmp_index index.test  kmp_index_info index.test  kmp_index_written index.test
    kmp_enable_like like.test
}

set tableColumns {
    kmp_matches     {position, length, matched, occurrence}
    kmp_matches_any {position, length, matched, occurrence, keyword}
    kmp_split       {part, value, position}
}

# Every combination of the options that change what matches.
set optionSets {}
foreach fold {{} nocase noaccent {nocase noaccent} normalize {normalize nocase} {normalize noaccent}
              {normalize nocase noaccent} loose} {
    foreach punctuation {{} nopunct} {
        foreach edges {{} word wordstart} {lappend optionSets [concat $fold $punctuation $edges]}
    }
}

# The sets for a query, which implies its own fold.
set queryOptionSets {{query wordstart} {query fuzzy} query {query word} {query nopunct} {query nopunct wordstart} {query nopunct word}}

# In an index these two read the table's statistics, so there the oracle gives only bounds.
set tableAwareOptionSets {{query smart} {query question}}

set disguisedOptionSets {disguised {disguised wordstart} {disguised endings names wildcards}}

# The sets that people use most, and then one for each other kind of fold and word test.
set commonestOptionSets {{} nocase {loose word}}
set usualOptionSets [list {*}$commonestOptionSets word {nocase word} {nocase noaccent} normalize loose \
                          {loose wordstart} {loose nopunct}]

# The functions, table functions and modules that loading the library adds to a connection.
proc registeredNames {} {
    sqlite3 fresh :memory:
    fresh enable_load_extension 1
    set sql {SELECT name FROM pragma_function_list UNION SELECT name FROM pragma_module_list}
    fresh eval $sql
    set before [fresh eval $sql]
    fresh eval {SELECT load_extension($::extension)}
    set names [lmap name [fresh eval $sql] {if {$name in $before} continue; set name}]
    fresh close
    return $names
}
set registered [registeredNames]

proc takesList {function} {
    regexp {_(any|all|map)$} $function
}

# SQL for the value of a call. For a table function, that is all of its rows in one string.
proc callAsSql {function arguments} {
    set call "${function}([join $arguments {, }])"
    if {![dict exists $::tableColumns $function]} {return $call}
    return "(SELECT group_concat(written([dict get $::tableColumns $function]), '') FROM $call)"
}

# The options that a function takes. It lists them when it refuses one.
proc optionsTakenBy {function operands} {
    catch {db eval "SELECT [callAsSql $function [list 'a' {'[]'} {*}$operands 'unknown']]"} message
    if {![regexp {\(options: (.*)\)} $message -> words]} {error "$function said: $message"}
    string map {, ""} $words
}

# The entries of searchCalls with their twins, each as {function operands options takenOptions}.
set calls {}
foreach {name operands options} $searchCalls {
    foreach function [list $name ${name}_any] {
        if {$function ni $registered} continue
        lappend calls [list $function $operands $options [optionsTakenBy $function $operands]]
    }
}

proc isSubset {words others} {
    foreach word $words {if {$word ni $others} {return 0}}
    return 1
}
