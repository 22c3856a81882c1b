# The quality of ranking: how near the top kmp_score and FTS5's bm25 put a row that is looked for.
#
# A row is drawn from a collection of real titles and texts, and searched for by some of its words.
# It earns 1 if it comes first, 1/2 if second, and so on. The mean is the mean reciprocal rank.

dict set ownTables Ranking page::ranking
set searchCount [setting BENCH_SEARCHES 300]

# Contestant -> its connection, and the query for the id and the score of every hit. A higher score is better.
# FTS5 is asked for whole words, which spares it the hits on longer words that kmp must rank lower.
set rankers {
    kmp {db {SELECT id, kmp_score FROM entries_kmp($words, 'query wordstart')}}
    fuzzy {db {SELECT id, kmp_score FROM entries_kmp($words, 'fuzzy')}}
    smart {db {SELECT id, kmp_score FROM entries_kmp($words, 'smart')}}
    baseline {baseline {SELECT id, kmp_score FROM entries_baseline($words, 'query wordstart')}}
    bm25 {db {SELECT rowid, -bm25(entries_fts) FROM entries_fts($words)}}
    "bm25, title × 10" {db {SELECT rowid, -bm25(entries_fts, 10, 1) FROM entries_fts($words)}}
}

# Runs a script while entries(id, title, body) holds a collection, which is a list of titles and texts in turn.
# Its indexes are entries_kmp, entries_fts with this tokenizer, and entries_baseline if there is a baseline.
proc withEntries {collection tokenizer script} {
    db eval {CREATE TABLE entries(id INTEGER PRIMARY KEY, title TEXT, body TEXT)}
    db transaction {
        # Tcl 8.6 and SQLite encode an emoji differently, so the texts go in and come out as bytes.
        foreach {title body} [lmap text $collection {encoding convertto utf-8 [string trim $text "\n "]}] {
            db eval {INSERT INTO entries(title, body) VALUES (CAST(@title AS TEXT), CAST(@body AS TEXT))}
        }
    }
    set builds [availableOf {kmp db baseline baseline}]
    dict for {build connection} $builds {$connection eval "CREATE VIRTUAL TABLE entries_$build USING kmp_index(entries, title, body)"}
    db eval "CREATE VIRTUAL TABLE entries_fts USING fts5(title, body, content = entries, content_rowid = id, tokenize = $tokenizer);
             INSERT INTO entries_fts(entries_fts) VALUES ('rebuild')"
    uplevel 1 $script
    dict for {build connection} $builds {$connection eval "DROP TABLE entries_$build"}
    db eval {DROP TABLE entries_fts; DROP TABLE entries}
}

# Each of these returns a collection as a list of titles and texts, in turn.

# The Free On-line Dictionary of Computing. An entry is its headwords, a blank line and indented text.
proc dictionaryEntries {} {
    set text [encoding convertfrom utf-8 [zlib gunzip [readBytes /usr/share/dictd/foldoc.dict.dz]]]
    concat {*}[lmap {_ title body} [regexp -all -inline {\n([^\s][^\n]*)\n(?:[^\s][^\n]*\n)*((?:\n+ [^\n]*)+)} $text] {
        list $title $body
    }]
}

# The Linux man-pages project's pages, without their markup. The title is the summary under NAME.
proc manualPages {} {
    concat {*}[lmap path [lsort [glob /usr/share/man/man{2,3,4,5,7}/*.gz]] {
        if {[file type $path] ne "file"} continue
        set page [encoding convertfrom utf-8 [zlib gunzip [readBytes $path]]]
        set start [string first "\n.SH NAME\n" $page]
        set end [string first "\n.SH" $page $start+1]
        if {![string match {*"Linux man-pages*} $page] || $start < 0} continue
        if {![regexp {\\-\s(.*)} [string range $page $start $end] -> title]} continue
        list $title [regsub -all -line {^\.\\".*|^\.[A-Za-z]+|\\f[A-Z]|\\\[[a-z]+\]|\\} [string range $page $end end] ""]
    }]
}

# The pages of SQLite's documentation, without their tags and the menu at their top.
proc sqlitePages {} {
    concat {*}[lmap path [lsort [glob /usr/share/doc/sqlite3/{,c3ref/,session/}*.html]] {
        set page [encoding convertfrom utf-8 [readBytes $path]]
        if {![regexp {<title>([^<]+)</title>} $page -> title]} continue
        list $title [regsub -all {<[^>]*>|&#?\w+;} [string range $page [string first </script> $page] end] " "]
    }]
}

proc wordsIn {text} {
    regexp -all -inline {[[:alnum:]]+} [string tolower $text]
}

# What a person might type to find this row, or "" if it has too few words.
proc searchFor {kind title body} {
    if {$kind eq "its title"} {return [wordsIn $title]}
    set words [wordsIn $body]
    if {$kind eq "three words in a row"} {
        if {[llength $words] < 3} return
        set start [expr {int(rand() * ([llength $words] - 2))}]
        return [lrange $words $start $start+2]
    }
    set words [lsearch -all -inline -regexp $words {^[[:alpha:]]{4,}$}]
    if {[llength $words] < 3} return
    lmap _ {1 2 3} {randomElement $words}
}

# A row that ties with others has the middle of their ranks, and one that is not found earns 0.
proc reciprocalRank {connection query words id} {
    lassign {0 0 ""} seen better own
    $connection eval "WITH hits(hit, score) AS ($query) SELECT hit, score FROM hits ORDER BY score DESC" {
        if {$own ne "" && $score < $own} break
        if {$seen > 0 && $score < $previous} {set better $seen}
        if {$hit == $id} {set own $score}
        set previous $score
        incr seen
    }
    expr {$own eq "" ? 0 : 2.0 / ($better + 1 + $seen)}
}

proc rankSearches {name kind} {
    puts stderr $name
    seedPatterns
    set ids [db eval {SELECT id FROM entries}]
    for {set done 0} {$done < $::searchCount} {} {
        set id [randomElement $ids]
        set words [join [searchFor $kind {*}[db eval {SELECT title, body FROM entries WHERE id = $id}]]]
        if {$words eq ""} continue
        dict for {contestant ranker} [availableOf $::rankers] {dict lappend earned $contestant [reciprocalRank {*}$ranker $words $id]}
        if {[dict exists $earned baseline]} {
            dict set losses "$words (row $id)" [expr {[lindex [dict get $earned baseline] end] - [lindex [dict get $earned kmp] end]}]
        }
        incr done
    }
    dict for {contestant ranks} $earned {record Ranking $name $contestant [average $ranks]}
    if {[info exists losses]} {showGreatest "loss to the baseline" $losses}
}

proc measureRanking {} {
    foreach {collection reader} {
        "dictionary entries" dictionaryEntries "manual pages" manualPages "SQLite's documentation" sqlitePages
    } {
        set prefix "Ranking, $collection"
        if {![mayBeWanted $prefix]} continue
        if {[catch $reader articles] || $articles eq ""} {
            lappend ::skipped $collection
            continue
        }
        withEntries $articles unicode61 {
            foreach kind {"its title" "three words in a row" "three scattered words"} {
                if {[isWanted "$prefix, by $kind"]} {rankSearches "$prefix, by $kind" $kind}
            }
        }
    }
}

# The mean should be at least 0.83, and no case more than 0.03 below the baseline's.
proc page::ranking {} {
    set cases [casesOf Ranking *]
    set contestants [dict keys [availableOf $::rankers]]
    dict set cases "The mean of these" [dict map {each _} [availableOf $::rankers] {average [dict values [ratios Ranking * {} $each]]}]
    table [list "Mean reciprocal rank of a row" {*}[lmap each $contestants {headingOf $each}] Target Met] [lmap {name figures} $cases {
        set least [expr {[string match The* $name] ? 0.83 : [dict exists $figures baseline] ? [dict get $figures baseline] - 0.03 : 0}]
        list [string toupper [string map {"Ranking, " ""} $name] 0 0] {*}[lmap each $contestants {format %.3f [dict get $figures $each]}] \
            [format %.3f $least] [verdict [expr {[dict get $figures kmp] >= $least}]]
    }]
}
