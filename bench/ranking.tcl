# The quality of ranking: how near the top kmp_score and FTS5's bm25 put a row that is looked for.
#
# A row is drawn from a collection of real titles and texts, and searched for by some of its words.
# It earns 1 if it comes first, 1/2 if second, and so on. The mean is the mean reciprocal rank.

set searchesOfEachKind 300

# Contestant -> the query for the id and the score of every hit. A higher score is better. FTS5 is
# asked for whole words, which spares it the hits on longer words that kmp must rank lower.
set rankers {
    kmp {SELECT id, kmp_score FROM articles_kmp($words, 'query wordstart')}
    "kmp, fuzzy" {SELECT id, kmp_score FROM articles_kmp($words, 'fuzzy')}
    "kmp, title + body" {
        SELECT id, kmp_score(title, $words, 'wordstart') + kmp_score(body, $words, 'wordstart')
        FROM articles_kmp($words, 'query wordstart')
    }
    bm25 {SELECT rowid, -bm25(articles_fts) FROM articles_fts($words)}
    "bm25, title × 10" {SELECT rowid, -bm25(articles_fts, 10, 1) FROM articles_fts($words)}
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
proc reciprocalRank {query words id} {
    set scores [db eval $query]
    if {![dict exists $scores $id]} {return 0}
    set own [dict get $scores $id]
    set rank 0.5
    foreach score [dict values $scores] {
        set rank [expr {$rank + ($score > $own ? 1 : $score == $own ? 0.5 : 0)}]
    }
    expr {1 / $rank}
}

proc rankSearches {name kind} {
    puts stderr "Ranking: $name"
    seedPatterns
    set ids [db eval {SELECT id FROM articles}]
    for {set done 0} {$done < $::searchesOfEachKind} {} {
        set id [randomElement $ids]
        set words [join [searchFor $kind {*}[db eval {SELECT title, body FROM articles WHERE id = $id}]]]
        if {$words eq ""} continue
        dict for {contestant query} $::rankers {lappend earned($contestant) [reciprocalRank $query $words $id]}
        incr done
    }
    foreach contestant [dict keys $::rankers] {
        record Ranking $name $contestant [expr {[tcl::mathop::+ 0.0 {*}$earned($contestant)] / $done}]
    }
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
        db eval {CREATE TABLE articles(id INTEGER PRIMARY KEY, title TEXT, body TEXT)}
        foreach {title body} $articles {
            db eval {INSERT INTO articles(title, body) VALUES (trim($title, char(10, 32)), trim($body, char(10, 32)))}
        }
        db eval {
            CREATE VIRTUAL TABLE articles_kmp USING kmp_index(articles, title, body);
            CREATE VIRTUAL TABLE articles_fts USING fts5(title, body, content = articles, content_rowid = id);
            INSERT INTO articles_fts(articles_fts) VALUES ('rebuild');
        }
        foreach kind {"its title" "three words in a row" "three scattered words"} {
            if {[isWanted "$prefix, by $kind"]} {rankSearches "$prefix, by $kind" $kind}
        }
        db eval {DROP TABLE articles_fts; DROP TABLE articles_kmp; DROP TABLE articles}
    }
}
