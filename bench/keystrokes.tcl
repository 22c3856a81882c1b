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

# The guide's form for a large table, which takes exact hits first.
set fuzzyKeystrokeQuery {
    WITH exact AS (SELECT id, body, kmp_score FROM x($::typed, 'query wordstart') ORDER BY id DESC LIMIT 1000),
         near AS (SELECT id, body, kmp_score FROM x($::typed, 'fuzzy') WHERE id NOT IN (SELECT id FROM exact)
                  ORDER BY id DESC LIMIT (SELECT CASE WHEN count(*) < 20 THEN 1000 ELSE 0 END FROM exact))
    SELECT id, kmp_snippet(body, $::typed, '<mark>', '</mark>', '…', 80, 'fuzzy html')
    FROM (SELECT * FROM exact UNION ALL SELECT * FROM near) ORDER BY kmp_score DESC LIMIT 20
}

# What the box holds after each letter.
proc keystrokesOf {search} {
    for {set last 0} {$last < [string length $search]} {incr last} {
        if {[string index $search $last] ne " "} {lappend keystrokes [string range $search 0 $last]}
    }
    return $keystrokes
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
        foreach ::typed [keystrokesOf $search] {
            set ::ftsQuery [join [lmap word $::typed {string cat \" $word \"*}]]
            set name "$prefix: $::typed, of $search"
            foreach {section queries} [list Keystrokes $::keystrokeQueries "Keystrokes with fuzzy" [list kmp $::fuzzyKeystrokeQuery]] {
                raceInFiles $section $name $queries
                dict for {contestant time} $scanTime {record $section $name $contestant $time}
            }
        }
        # A search that is spelled right seldom needs near hits, so it is also typed with two letters swapped.
        foreach ::typed [keystrokesOf [regsub {^(.)(.)(.)} $search {\1\3\2}]] {
            set name "$prefix: $::typed, for $search"
            raceInFiles "Keystrokes with a typo" $name [list kmp $::fuzzyKeystrokeQuery]
            dict for {contestant time} $scanTime {record "Keystrokes with a typo" $name $contestant $time}
        }
    }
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
            foreach search [twoWordSearches 6] {
                foreach ::typed [keystrokesOf $search] {
                    set name "$prefix: $::typed, of $search"
                    raceInFiles "Beside Meilisearch" $name [list kmp $::fuzzyKeystrokeQuery]
                    set times [lmap _ [lrepeat $::indexRounds {}] {lindex [time {meilisearch::answer docs $::typed 20}] 0}]
                    record "Beside Meilisearch" $name Meilisearch [expr {[tcl::mathfunc::min {*}$times] / 1000.0}]
                }
            }
        }
    }
}

dict set ownTables "Beside Meilisearch" page::meilisearch

proc page::meilisearch {} {
    table {Measured "kmp with `fuzzy`" Meilisearch} [lmap {label section pattern statistic} {
        "Size, MB" "Index, MB" Meilisearch*size mean
        "Building, ms" "Index, writing" Meilisearch*building mean
        "The median keystroke, ms" "Beside Meilisearch" * median
        "The worst keystroke, ms" "Beside Meilisearch" * worst
    } {
        list $label {*}[lmap own {kmp Meilisearch} {figure [summarize $statistic [ratios $section $pattern {} $own]]}]
    }]
}
