# The time of a keystroke in a search box: the statement of docs/search-box.md, with its twenty snippets, run for
# each prefix of some searches of two words, on the table and the indexes that index.tcl has made.
#
# BENCH_TIMED is the number of searches. BENCH_MISSES=1 lists the slowest keystrokes of each kind.

dict set ownTables Keystrokes page::keystrokes
dict set ownTables "Beside Meilisearch" page::meilisearch
set timedCount [setting BENCH_TIMED 20]

set scanQuery {SELECT count(*) FROM docs WHERE kmp_contains(body, $::typed, 'query wordstart')}

proc keystrokeQuery {options {index x} {join ""}} {
    return "SELECT id, kmp_snippet($index.body, kmp_terms, '<mark>', '</mark>', '…', 80, '[lsearch -all -inline -not $options *=*] html')
            FROM ${index}(\$::typed, '$options') $join ORDER BY kmp_score DESC LIMIT 20"
}

# The baseline reads every row that it ranks, so its guide ranked only the newest thousand hits, the exact ones first.
set inexactQuery {
    WITH exact AS (SELECT id, body, kmp_score FROM x($::typed, 'query wordstart') ORDER BY id DESC LIMIT 1000),
         near AS (SELECT id, body, kmp_score FROM x($::typed, 'fuzzy') WHERE id NOT IN (SELECT id FROM exact)
                  ORDER BY id DESC LIMIT (SELECT CASE WHEN count(*) < 20 THEN 1000 ELSE 0 END FROM exact))
    SELECT id, kmp_snippet(body, $::typed, '<mark>', '</mark>', '…', 80, 'fuzzy html')
    FROM (SELECT * FROM exact UNION ALL SELECT * FROM near) ORDER BY kmp_score DESC LIMIT 20
}

# Two neighbouring words of four letters or more, from random places in the pieces. The second and third letters
# differ, so that a swap of them is a typo.
proc twoWordSearches {} {
    seedPatterns
    set searches {}
    while {[llength $searches] < $::timedCount} {
        set pairs [regexp -all -inline { [a-z]{4,} [a-z]{4,}(?=[ ,.])} [randomPiece]]
        if {$pairs eq ""} continue
        set search [string trim [randomElement $pairs]]
        if {[withSwap $search] ne $search} {lappend searches $search}
    }
    return $searches
}

proc withSwap {search} {
    regsub {^(.)(.)(.)} $search {\1\3\2}
}

# Runs a script for each letter of these searches, with `typed` set to what the box then holds, `name` to the
# name of the case, and `search` to the finished search.
proc forEachKeystroke {prefix searches script} {
    upvar name name search search
    if {![mayBeWanted $prefix:]} return
    foreach search $searches {
        for {set last 0} {$last < [string length $search]} {incr last} {
            if {[string index $search $last] eq " "} continue
            set ::typed [string range $search 0 $last]
            set name "$prefix: $::typed, of $search"
            uplevel 1 $script
        }
    }
}

proc raceKeystroke {name queries} {
    raceInFiles Keystrokes $name $queries 2
}

# With `fuzzy` among the options, the keystrokes are also set against one scan for each finished search.
proc raceKeystrokes {prefix options} {
    set searches [twoWordSearches]
    foreach option $options {dict set queries $option [keystrokeQuery $option]}
    dict set queries baseline $::inexactQuery
    foreach {kind typedSearches} [list "spelled right" $searches "after a typo" [lmap search $searches {withSwap $search}]] {
        forEachKeystroke "$prefix, $kind" $typedSearches {
            raceKeystroke $name $queries
            if {$::typed eq $search && [dict exists $queries fuzzy]} {raceKeystroke $name [list scan $::scanQuery]}
        }
        dict unset queries "query wordstart"
    }
}

# These cases have a copy of the table in which each row has one of fifty owners, and its first words are its title.
proc raceKeystrokesOnNotes {prefix} {
    if {![mayBeWanted $prefix]} return
    set connection [dict get $::indexConnections kmp]
    $connection eval {
        CREATE TABLE notes(id INTEGER PRIMARY KEY, owner INTEGER, title TEXT, body TEXT);
        INSERT INTO notes SELECT id, id * 2654435761 % 4294967291 % 50, substr(body, 1, cut - 1), substr(body, cut + 1)
        FROM (SELECT id, body, 20 + instr(substr(body, 21) || ' ', ' ') AS cut FROM docs);
        CREATE VIRTUAL TABLE y USING kmp_index(notes, title, body)
    }
    set searches [twoWordSearches]
    set plain [keystrokeQuery smart y]
    seedPatterns
    set words [lsort -unique [lsearch -all -inline -regexp [wordsIn [$connection eval {SELECT body FROM docs LIMIT 20000}]] {^[a-z]{4,}$}]]
    set lines [lmap _ [lrepeat 10000 {}] {string cat [randomElement $words] ", " [randomElement $words]}]
    set ::synonyms "\[\"[join $lines {","}]\"\]"
    set queries [list smart $plain filter [keystrokeQuery smart y "CROSS JOIN notes USING (id) WHERE owner = 7"] \
        weights [keystrokeQuery "smart title=5 body=0.5" y] column [string map {$::typed {$::column || $::typed}} $plain] \
        synonyms {SELECT kmp_add_synonyms($::typed, $::synonyms)}]
    forEachKeystroke "$prefix, as built" $searches {
        # The first word is looked for in the title if a row has it there, and else in the body.
        if {[string length $::typed] == 1} {set ::column [expr {[$connection exists {SELECT 1 FROM y($search, 'query wordstart')
            WHERE kmp_contains(title, substr($search, 1, instr($search, ' ') - 1), 'loose wordstart')}] ? "title:" : "body:"}]}
        raceKeystroke $name $queries
    }
    $connection transaction {
        foreach {body rowid} [randomWrites] {$connection eval {UPDATE notes SET body = $body WHERE id = $rowid}}
    }
    forEachKeystroke "$prefix, updated" $searches {raceKeystroke $name [list updated $plain]}
    $connection eval {DROP TABLE y; DROP TABLE notes}
}

# The same keystrokes on Meilisearch. Its times are wall time, with the request over HTTP, and it may use
# every core. It returns only keys.
proc raceMeilisearch {} {
    set prefix "Meilisearch, English"
    withIndexes $prefix INTEGER {SELECT NULL, body FROM repeated} kmp {
        meilisearch::with {
            db eval {ATTACH 'file:bench/docs.db' AS file}
            record "Index, writing" "$prefix, building" Meilisearch [meilisearch::fill docs body]
            db eval {DETACH file}
            record "Index, MB" "$prefix, size" Meilisearch [meilisearch::megabytes]
            forEachKeystroke $prefix [twoWordSearches] {
                raceInFiles "Beside Meilisearch" $name [list "query wordstart" [keystrokeQuery "query wordstart"] smart [keystrokeQuery smart]] 2
                set times [lmap _ {1 2} {lindex [time {meilisearch::answer docs $::typed 20}] 0}]
                record "Beside Meilisearch" $name Meilisearch [expr {[tcl::mathfunc::min {*}$times] / 1000.0}]
            }
        }
    }
}

proc page::keystrokes {} {
    timesTable "A keystroke with" Keystrokes [string map [list RELEASE $::release] {
        "`query wordstart`" "Keystrokes, spelled*" "query wordstart" "one scan" scan {}
        "`fuzzy`" "Keystrokes, spelled*" fuzzy "RELEASE, inexact" baseline {1.25 1.5}
        "`fuzzy`, after a typo" "Keystrokes, after*" fuzzy "RELEASE, inexact" baseline {1.25 1.5}
        "`smart`" "Keystrokes, spelled*" smart "one scan" scan {}
        "`smart`, after a typo" "Keystrokes, after*" smart "one scan" scan 0.2
        "A filter that one row in 50 passes" "Keystrokes, notes*" filter "`smart` without" smart 10
        "Weights of columns" "Keystrokes, notes*" weights "`smart` without" smart 2
        "A term in one column" "Keystrokes, notes*" column "`smart` without" smart 2
        "3,000 scattered updates before it" "Keystrokes, notes*" updated "`smart` without" smart {}
        "`kmp_add_synonyms` alone, 10,000 lines as JSON" "Keystrokes, notes*" synonyms "`smart` without" smart 0.1
    }]
}

proc page::meilisearch {} {
    if {[casesOf "Beside Meilisearch" *] eq ""} return
    set costs [lmap {section pattern scale} {"Index, MB" Meilisearch*size 1 "Index, writing" Meilisearch*building 1000} {
        lmap own {kmp Meilisearch} {figure [expr {[summarize mean [ratios $section $pattern {} $own]] / $scale}]}
    }]
    string cat [timesTable "A keystroke with" "Beside Meilisearch" {
        "`query wordstart`" * "query wordstart" Meilisearch Meilisearch {1 4}
        "`smart`" * smart Meilisearch Meilisearch {1 4}
    }] \n\n [format "kmp's index takes %s MB, and Meilisearch's %s MB. They are built in %s s and %s s." {*}[concat {*}$costs]]
}
