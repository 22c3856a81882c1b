# The time of a keystroke in a search box: the query of docs/search-box.md, run for each prefix of
# some searches of two words, on the table and the indexes that index.tcl has made.

# Contestant -> the query that ranks the newest thousand hits and shows the best twenty. FTS5 makes
# no snippets, because it could only make them inside the subquery, for all of the thousand.
set keystrokeQueries {
    kmp {
        SELECT id, kmp_snippet(body, $::typed, '<mark>', '</mark>', '…', 80, 'query wordstart html')
        FROM (SELECT id, body, kmp_score FROM x($::typed, 'query wordstart') ORDER BY id DESC LIMIT 1000)
        ORDER BY kmp_score DESC LIMIT 20
    }
    "FTS5 words" {
        SELECT id, body
        FROM (SELECT rowid AS id, body, rank FROM x($::ftsQuery) ORDER BY rowid DESC LIMIT 1000)
        ORDER BY rank LIMIT 20
    }
}

# Two neighbouring words of four letters or more, from random places in the pieces.
proc twoWordSearches {count} {
    seedPatterns
    set searches {}
    while {[llength $searches] < $count} {
        set pairs [regexp -all -inline { [a-z]{4,} [a-z]{4,}(?=[ ,.])} [randomPiece]]
        if {$pairs ne ""} {lappend searches [string trim [randomElement $pairs]]}
    }
    return $searches
}

# Each keystroke is set against one scan of the whole table for the finished search.
proc raceKeystrokes {prefix} {
    if {![mayBeWanted $prefix]} return
    foreach search [twoWordSearches 6] {
        set name "Index, English, finished search: $search"
        set ::typed $search
        checkAnswers $name [raceInFiles "Index, searching" $name {
            kmp {SELECT count(*) FROM x($::typed, 'query wordstart')}
            scan {SELECT count(*) FROM docs WHERE kmp_contains(body, $::typed, 'query wordstart')}
        }] scan
        set scanTime [dict filter [dict get $::results "Index, searching" $name] key scan]
        for {set last 0} {$last < [string length $search]} {incr last} {
            set ::typed [string range $search 0 $last]
            if {[string index $::typed end] eq " "} continue
            set ::ftsQuery [join [lmap word $::typed {string cat \" $word \"*}]]
            set name "$prefix: $::typed, of $search"
            raceInFiles Keystrokes $name $::keystrokeQueries
            dict for {contestant time} $scanTime {record Keystrokes $name $contestant $time}
        }
    }
}
