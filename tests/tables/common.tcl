# Runs kmp's functions over a table, and compares every row with the oracle.
#
# kmp takes other paths for a table than for one row. It keeps compiled patterns, it learns after
# some hundred rows which arguments are constant, and it builds better filters once a pattern has
# searched enough text. So the oracle's answers are stored beside the rows, and each call is then
# made in each way that its arguments can arrive.
source -encoding utf-8 [file dirname [info script]]/../setup.tcl
source -encoding utf-8 $root/tests/tables/calls.tcl
source -encoding utf-8 $root/tests/tables/rows.tcl

proc quoted {text} {
    return '[string map {' ''} $text]'
}

# SQL for an argument that arrives in some way. `name` is both a column of `answers` and a Tcl
# variable, from which a parameter is bound.
proc arriving {way name value} {
    switch $way {
        literal {quoted $value}
        parameter {string cat \$ $name}
        subquery {string cat "(SELECT " [quoted $value] )}
        column {string cat answers. $name}
    }
}

# A list as a JSON object, in which keyword k is replaced by "<k>".
proc jsonMap {keywords} {
    set k -1
    return \{[join [lmap keyword $keywords {string cat \"$keyword\":\"<[incr k]>\"}] ,]\}
}

# The oracle is given seven keywords at most. From the seventh on, those of a sample occur in no row.
proc linesForOracle {keywords} {
    join [lrange $keywords 0 6] \n
}

# The forms in which a sample's keywords can be given, as SQL around the PATTERN that arrives.
set patternForms {
    string {PATTERN}
    JSON {PATTERN}
    kmp_set {(SELECT kmp_set(key, value) FROM json_each(PATTERN))}
    kmp_except {kmp_except(PATTERN, ALLOWED)}
    "kmp_except of sets" {kmp_except((SELECT kmp_set(key, value) FROM json_each(PATTERN)),
                                     (SELECT kmp_set(key) FROM json_each(ALLOWED)))}
}

# The entries of `calls` that can be made with a form of pattern and a set of options.
proc callsFor {form options} {
    lmap call $::calls {
        lassign $call function - more taken
        if {[takesList $function] == ($form eq "string") || ![isSubset $options $taken]} continue
        if {"query" in $options ? [string match *overlap* $more] : $function eq "kmp_score"} continue
        if {$function eq "kmp_censor_any" && [string match kmp_except* $form]} continue
        set call
    }
}

# Each call has a column of its own in `answers`.
proc answerColumn {call} {
    return answer[lsearch -exact $::calls $call]
}

# The score that a text gets in a statement of its own, on another connection. No value is promised,
# but it must be the same in a table, and be above 0 exactly if the oracle has found a term.
proc scoreAlone {type hex query options hasTerm} {
    if {[info commands alone] eq ""} {connect alone}
    set text [expr {$type eq "null" ? "NULL" : "CAST(x'$hex' AS $type)"}]
    set score [alone onecolumn "SELECT kmp_score($text, \$query, \$options)"]
    if {$hasTerm == 1 ? $score <= 0 : $score != 0} {error "kmp_score($text, '$query', '$options') is $score"}
    return $score
}
db function score_alone scoreAlone

# SQL for the right answer to a call on `body`. Many snippets are right, so for those it is the
# one that kmp gives, if the oracle accepts it.
proc oracleAsSql {call options pattern} {
    lassign $call function operands more
    set options [quoted [concat $options $more]]
    set trial "body, \$lines, nullif(\$allowedLines, ''), $options, '$function'"
    switch -glob $function {
        kmp_find* {return "oracle_answer($trial, [join [lrange [concat $operands 1 1] 0 1] ,])"}
        kmp_snippet* {
            set snippet [callAsSql $function [list body $pattern {*}$operands $options]]
            return "oracle_snippet($trial, [lindex $operands end], $snippet)"
        }
        kmp_score {return "score_alone(typeof(body), hex(body), $pattern, $options, oracle_answer($trial))"}
        default {return "oracle_answer($trial)"}
    }
}

proc createAnswers {} {
    db eval "DROP TABLE IF EXISTS answers;
             CREATE TABLE answers(id, size, pattern, allowed, options,
                                  [join [lmap call $::calls {answerColumn $call}] ,], body);
             CREATE INDEX by_options ON answers(options, size)"
}

# Adds a row to `answers` for each row of `texts` of up to `largest` bytes.
proc addAnswers {sample form options largest} {
    set keywords [dict get $sample keywords]
    set phrases [expr {[string match kmp_except* $form] ? [dict get $sample allowed] : ""}]
    set pattern [expr {$form eq "string" ? [lindex $keywords 0] : [jsonMap $keywords]}]
    set allowed [jsonMap $phrases]
    set lines [linesForOracle $keywords]
    set allowedLines [join $phrases \n]
    set argument [string map {PATTERN $pattern ALLOWED $allowed} [dict get $::patternForms $form]]
    set calls [callsFor $form $options]
    db eval "INSERT INTO answers(id, size, body, pattern, allowed, options,
                                 [join [lmap call $calls {answerColumn $call}] ,])
             SELECT id, size, body, \$pattern, \$allowed, \$options,
                    [join [lmap call $calls {oracleAsSql $call $options $argument}] ,]
             FROM texts WHERE size <= \$largest"
}

# Makes a call on some rows of `answers`, and describes the first that differs, if any does.
# `rows` is what follows FROM in a SELECT, up to the end of its WHERE clause.
proc firstDifference {call form patternWay optionsWay pattern allowed options rows} {
    lassign $call function operands more
    set argument [string map [list PATTERN [arriving $patternWay pattern $pattern] \
                                   ALLOWED [arriving $patternWay allowed $allowed]] \
                      [dict get $::patternForms $form]]
    set arguments [list answers.body $argument {*}$operands]
    # A call without options may take a shorter path, so constant empty options are left out.
    if {$more ne ""} {
        lappend arguments "[arriving $optionsWay options $options] || ' $more'"
    } elseif {$options ne "" || $optionsWay ne "literal"} {
        lappend arguments [arriving $optionsWay options $options]
    }
    set sql [callAsSql $function $arguments]
    set right [answerColumn $call]
    # The call is made once for each row: a second one could take another path and hide the fault.
    db eval "SELECT substr(quote(answers.body), 1, 300) AS text, size, answers.options AS words,
                    substr(quote($right), 1, 300) AS expected
             FROM $rows AND $sql IS NOT $right LIMIT 1" row {
        return "\n$sql with '$row(words)' should give $row(expected) for $row(size) bytes: $row(text)"
    }
}

# The rows of up to 24 bytes are read twelve times before all rows are read. So kmp has seen some
# hundred rows, and has noticed what is constant, when it comes to the rest.
db eval "CREATE TABLE passes AS SELECT 24 AS largest FROM [numbers 1 12] UNION ALL SELECT 1e9"

# How the pattern and the options arrive. The first way meets a pattern that is new, and the last
# one a pattern that has searched some megabytes.
set ways {literal literal  column column  subquery literal  literal column  parameter subquery
          parameter parameter}

# Searches two megabytes for a pattern, which the connection then keeps with its best filters.
# They are two rows, because a row too long for a filter does not count.
proc warmUp {form pattern options} {
    set function [expr {$form eq "string" ? "kmp_contains" : "kmp_contains_any"}]
    db eval "SELECT ${function}(repeat(column1, 1100000), \$pattern, \$options) FROM (VALUES ('y'), ('z'))"
}

# The differences in each call, in each way, with one pattern and one set of options throughout.
proc constantDifferences {form options} {
    db eval {SELECT pattern, allowed FROM answers LIMIT 1} {}
    set differences ""
    foreach {patternWay optionsWay} $::ways {
        # A set from a column would be gathered and compiled again for each row.
        if {$patternWay eq "column" && [string match *set* $form]} continue
        if {$patternWay eq "parameter" && $optionsWay eq "subquery"} {warmUp $form $pattern $options}
        set rows "answers WHERE options = [quoted $options]"
        if {$optionsWay in {literal parameter} && $patternWay in {literal parameter}} {
            set rows "passes CROSS JOIN $rows AND size <= largest"
        }
        foreach call [callsFor $form $options] {
            append differences \
                [firstDifference $call $form $patternWay $optionsWay $pattern $allowed $options $rows]
        }
    }
    return $differences
}

# The size of the longest rows that are searched with a set of options. The oracle is slow, so the
# rarer a set is in use, the shorter its rows are.
proc largestRowFor {options} {
    if {"disguised" in $options} {return [expr {$options eq "disguised" ? 4097 : 65}]}
    if {"query" in $options} {return [expr {$options eq "query wordstart" ? 1e9 : 257}]}
    expr {$options in $::commonestOptionSets ? 1e9 : $options in $::usualOptionSets ? 257 : 33}
}

# Tests a sample in some forms of pattern, with some sets of options.
proc testSample {name forms optionSets sample} {
    makeTexts $sample
    set answered ""
    foreach options $optionSets {
        foreach form $forms {
            test "$name, as $form, with '$options'" {} -body {
                # Forms that differ only in how the list is given have the same answers.
                if {$answered ne [set wanted [list $options [string match kmp_except* $form]]]} {
                    createAnswers
                    addAnswers $sample $form $options [largestRowFor $options]
                    set answered $wanted
                }
                constantDifferences $form $options
            } -result ""
        }
    }
}
