# The cases of the index: kmp_index beside a scan, the baseline's kmp_index, and two indexes of FTS5.
#
# Each contestant has a connection and a database file of its own, with a copy of the table
# docs(id, body). Its index there is called x. The cases are named "Index, TABLE, what is measured".
# The English table also serves "Keystrokes*" and "Timed questions*". Two slow kinds run only by name: "Growth*" and "Meilisearch*".

set indexRows [setting BENCH_ROWS 1000000]
set indexRounds 3
dict set ownTables "Best first" page::bestFirst
# Contestant -> its connection, for those that have the present table.
set indexConnections {}

proc createFts {options} {
    return "CREATE VIRTUAL TABLE x USING fts5(body, content = docs, content_rowid = id, $options);
        INSERT INTO x(x) VALUES ('rebuild');
        CREATE TRIGGER inserted AFTER INSERT ON docs BEGIN
          INSERT INTO x(rowid, body) VALUES (new.id, new.body);
        END;
        CREATE TRIGGER updated AFTER UPDATE ON docs BEGIN
          INSERT INTO x(x, rowid, body) VALUES ('delete', old.id, old.body);
          INSERT INTO x(rowid, body) VALUES (new.id, new.body);
        END"
}

# Contestant -> the library that it loads, and the SQL that builds its index.
set indexes [dict create \
    kmp {./kmp {CREATE VIRTUAL TABLE x USING kmp_index(docs, body)}} \
    scan {./kmp {}} \
    baseline [list [setting BENCH_BASELINE] {CREATE VIRTUAL TABLE x USING kmp_index(docs, body)}] \
    "FTS5 trigram" [list {} [createFts "tokenize = trigram"]] \
    "FTS5 words" [list {} [createFts "prefix = '2 3'"]]]
if {[setting BENCH_BASELINE] eq ""} {dict unset indexes baseline}

# The tables.

# Fills pieces(body) with the paragraphs of the English text or the lines of the Chinese one, with
# single spaces. There are no more of them than the table is to have rows.
proc fillPieces {name} {
    set text [sourceOrOwn $name]
    if {[string length $text] == 0} {return 0}
    set separator [expr {$name eq "English" ? "\n\n" : "\n"}]
    set body {replace(value, char(10), ' ')}
    foreach run {16 8 4 2 2} {set body "replace($body, '[string repeat { } $run]', ' ')"}
    db eval "DROP TABLE IF EXISTS pieces; CREATE TABLE pieces AS SELECT trim($body) AS body
             FROM kmp_split(CAST(@text AS TEXT), \$separator) WHERE trim(value) != '' LIMIT $::indexRows"
    return 1
}

proc randomPiece {} {
    set fraction [expr {rand()}]
    db onecolumn {SELECT body FROM pieces WHERE rowid = 1 + CAST($fraction * (SELECT max(rowid) FROM pieces) AS INTEGER)}
}

# Writes the file that the contestants copy. `rows` selects id and body from the view `repeated`,
# which has the pieces again and again, numbered n, up to the full number of rows.
proc writeDocs {keyType rows} {
    file delete bench/docs.db
    db eval "ATTACH 'file:bench/docs.db' AS file;
        PRAGMA file.synchronous = OFF; PRAGMA file.cache_size = -200000;
        CREATE TEMP VIEW repeated AS
          WITH RECURSIVE numbers(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers LIMIT $::indexRows)
          SELECT n, body FROM numbers CROSS JOIN pieces ON pieces.rowid = 1 + n % (SELECT max(rowid) FROM pieces);
        CREATE TABLE file.docs(id $keyType PRIMARY KEY, body TEXT);
        INSERT INTO file.docs $rows;
        DROP VIEW repeated; DETACH file"
}

proc usedMegabytes {connection} {
    $connection onecolumn {SELECT (page_count - freelist_count) * page_size / 1e6
                           FROM pragma_page_count, pragma_freelist_count, pragma_page_size}
}

# Gives each of these contestants its copy of the table, and measures building its index.
proc buildIndexes {prefix contestants} {
    dict for {contestant recipe} [keptContestants [dict filter $::indexes key {*}$contestants]] {
        puts stderr "Index: $prefix, building, $contestant"
        lassign $recipe library create
        set connection index[dict size $::indexConnections]
        dict set ::indexConnections $contestant $connection
        file delete bench/$connection.db-journal
        file copy -force bench/docs.db bench/$connection.db
        openWith $connection bench/$connection.db $library
        $connection eval {PRAGMA synchronous = OFF}
        if {$create eq ""} continue
        set before [usedMegabytes $connection]
        set memory [peakMegabytes {set time [milliseconds {$connection eval $create}]}]
        record "Index, writing" "$prefix, building" $contestant $time
        record "Index, MB" "$prefix, memory for building" $contestant $memory
        record "Index, MB" "$prefix, size" $contestant [expr {[usedMegabytes $connection] - $before}]
    }
    record "Index, MB" "$prefix, size" text \
        [[dict get $::indexConnections kmp] onecolumn {SELECT sum(length(CAST(body AS BLOB))) / 1e6 FROM docs}]
}

proc dropIndexes {} {
    foreach connection [dict values $::indexConnections] {
        $connection close
        file delete bench/$connection.db
    }
    file delete bench/docs.db
    set ::indexConnections {}
}

# The words.

# Some thousands of words from random places, as word -> the share of the pieces that hold it.
proc sharesOfWords {name options} {
    set text [db onecolumn {SELECT CAST(group_concat(body, ' ') AS BLOB) FROM pieces}]
    seedPatterns
    fillWordsWith [randomWords text $name 3000]
    # They stay in the order in which they were drawn, so that the alphabet decides no tie.
    db eval {
        SELECT keyword, count(DISTINCT pieces.rowid) * 1.0 / (SELECT max(rowid) FROM pieces)
        FROM pieces, kmp_matches_any(body, (SELECT kmp_set(word) FROM words), $options)
        GROUP BY keyword ORDER BY (SELECT rowid FROM words WHERE word = keyword)}
}

proc rarestWords {shares count} {
    lrange [dict keys [lsort -stride 2 -index 1 -real $shares]] 0 $count-1
}

# The words that are nearest to shares from one row in 3,000 to one in 100, in equal ratios.
proc ordinaryWords {shares count} {
    for {set i 0} {$i < $count} {incr i} {
        set goal [expr {30.0 ** ($i / ($count - 1.0)) / 3000}]
        set word [rarestWords [dict map {word share} $shares {expr {abs(log($share / $goal))}}] 1]
        dict unset shares $word
        lappend words $word
    }
    return $words
}

proc firstLetters {words count} {
    lsort -unique [lmap word $words {string range $word 0 $count-1}]
}

# A word of five letters or more with two neighbours swapped, one left out, or one wrong, in turn.
proc misspelt {words} {
    seedPatterns
    lmap word $words {
        set at [expr {1 + int(rand() * ([string length $word] - 2))}]
        lassign [split [string range $word $at $at+1] ""] first second
        set changes [list $second$first $second [randomElement {a e i n o r s t}]$second]
        string replace $word $at $at+1 [lindex $changes [expr {[incr turn] % 3}]]
    }
}

proc sharesOfLongWords {shares} {
    dict filter $shares script {word _} {expr {[string length $word] >= 6}}
}

# The races.

# Races the queries, but for those of an index that this table lacks. A contestant that is not one of `indexes` uses
# kmp's file. SQLite's page cache is emptied before each run, as it would hold none of the rows that a new search finds.
proc raceInFiles {section name queries {rounds ""}} {
    set runs [dict map {contestant sql} $queries {
        set owner [expr {[dict exists $::indexes $contestant] || $contestant eq "baseline" ? $contestant : "kmp"}]
        if {![dict exists $::indexConnections $owner]} continue
        list [dict get $::indexConnections $owner] $sql
    }]
    if {$runs ne ""} {timeInTurn $section $name $runs [expr {$rounds eq "" ? $::indexRounds : $rounds}] {PRAGMA shrink_memory}}
}

# The best rows as the index gives them, against sorting all hits, which must give the same rows and scores.
# A case is given as its label, what is typed, the options, the LIMIT, and the most that the ratio may be.
proc raceBestFirst {prefix cases} {
    foreach {label ::typed options limit bound} $cases {
        if {![isWanted [set name "$prefix, best first: $label"]]} continue
        set search "FROM x(\$::typed, '$options')"
        set queries [dict map {contestant sign} {kmp "" sorting +} {
            string cat "SELECT count(*), total(kmp_score), total(id), min(id), max(id)
                        FROM (SELECT id, kmp_score $search ORDER BY ${sign}kmp_score DESC, id LIMIT $limit)"
        }]
        checkAnswers $name [raceInFiles "Best first" $name $queries 2] sorting
        set connection [dict get $::indexConnections kmp]
        record "Best first" $name hits [$connection onecolumn "SELECT count(*) $search"]
        $connection eval {PRAGMA shrink_memory}
        record "Best first" $name MB [peakMegabytes {$connection eval [dict get $queries kmp]}]
        record "Best first" $name bound $bound
    }
}

# Every contestant fetches the text of each row that it finds. FTS5 has rules of its own for
# spelling and for words, so it must only find something where kmp does.
proc raceSearches {prefix terms options} {
    foreach ::term $terms {
        set name "$prefix: $::term"
        if {![isWanted $name]} continue
        set fetch {SELECT count(*), sum(length(CAST(body AS BLOB))) FROM}
        set queries [dict create kmp "$fetch x(\$::term, '$options')" baseline "$fetch x(\$::term, '$options')" \
            scan "$fetch docs WHERE kmp_contains(body, \$::term, '$options')"]
        # A trigram index finds nothing for a shorter term, and a word index nothing inside a word.
        if {[string length $::term] >= 3 && "nopunct" ni $options} {dict set queries "FTS5 trigram" "$fetch x('\"$::term\"')"}
        if {"wordstart" in $options} {dict set queries "FTS5 words" "$fetch x('\"$::term\"*')"}
        set answers [raceInFiles "Index, searching" $name $queries]
        checkAnswers $name $answers {scan baseline}
        dict for {contestant answer} $answers {
            if {[lindex $answer 0] == 0 && [lindex [dict get $answers kmp] 0] > 0} {error "$name: $contestant finds nothing"}
        }
        record "Rows found" $name kmp [lindex [dict get $answers kmp] 0]
    }
}

# All the hits of `fuzzy`, against the baseline's and a scan that forgives nothing. A scan with `fuzzy` checks them.
proc raceTypos {prefix terms} {
    foreach ::term $terms {
        set name "$prefix: $::term"
        if {![isWanted $name]} continue
        set fetch {SELECT count(*), sum(length(CAST(body AS BLOB))) FROM}
        set answers [raceInFiles "Index, searching" $name [dict create kmp "$fetch x(\$::term, 'fuzzy')" \
            baseline "$fetch x(\$::term, 'fuzzy')" \
            scan "$fetch docs WHERE kmp_contains(body, \$::term, 'query wordstart')"]]
        dict set answers scan [[dict get $::indexConnections kmp] eval "$fetch docs WHERE kmp_contains(body, \$::term, 'fuzzy')"]
        checkAnswers $name $answers scan
        record "Rows found" $name kmp [lindex [dict get $answers kmp] 0]
    }
}

# 3,000 random pieces, each followed by a random rowid.
proc randomWrites {} {
    concat {*}[lmap _ [lrepeat 3000 {}] {list [randomPiece] [expr {1 + int(rand() * $::indexRows)}]}]
}

# Times 3,000 runs of a statement in one transaction, with kmp's catching up at its end. Each run has
# a random piece as $body and a random $rowid. They are new in each round, and the same for all.
proc raceWrites {name statement} {
    if {![isWanted $name]} return
    puts stderr "Index: $name"
    expr {srand(5)}
    for {set round 0} {$round < $::indexRounds} {incr round} {
        set writes [randomWrites]
        dict for {contestant connection} $::indexConnections {
            lappend times($contestant) [milliseconds {
                $connection transaction {
                    foreach {body rowid} $writes {$connection eval $statement}
                    if {$contestant in {kmp baseline}} {$connection eval {INSERT INTO x(x) VALUES ('refresh')}}
                }
            }]
            record "Index, writing" $name $contestant [tcl::mathfunc::min {*}$times($contestant)]
        }
    }
}

set scatteredUpdate {UPDATE docs SET body = $body WHERE rowid = $rowid}

proc raceAllWrites {prefix newKey} {
    raceWrites "$prefix, 3,000 inserts" "INSERT INTO docs VALUES ($newKey, \$body)"
    raceWrites "$prefix, 3,000 scattered updates" $::scatteredUpdate
}

# Runs the script while these contestants have the table, unless none of its cases is wanted, and none that
# begins with one of `others`.
proc withIndexes {prefix keyType rows contestants script {others {}}} {
    if {![mayBeWanted $prefix {*}$others]} return
    writeDocs $keyType $rows
    try {
        buildIndexes $prefix $contestants
        uplevel 1 $script
    } finally {
        dropIndexes
    }
}

proc raceEnglishIndexes {} {
    set shares [sharesOfWords English "loose wordstart"]
    set rare [rarestWords $shares 8]
    set ordinary [ordinaryWords $shares 8]

    set prefix "Index, English"
    withIndexes $prefix INTEGER {SELECT NULL, body FROM repeated} [expr {[mayBeWanted $prefix] ? "*" : "kmp scan baseline"}] {
        raceSearches "$prefix, ordinary word, wordstart" $ordinary "loose wordstart"
        raceSearches "$prefix, ordinary word, anywhere" $ordinary loose
        raceSearches "$prefix, first three letters" [firstLetters $ordinary 3] "loose wordstart"
        raceSearches "$prefix, first two letters" [firstLetters $ordinary 2] "loose wordstart"
        raceSearches "$prefix, rare word, wordstart" $rare "loose wordstart"
        raceSearches "$prefix, rare word, anywhere" $rare loose
        raceSearches "$prefix, nothing ruled out" \
            [concat [firstLetters [lrange $ordinary 0 1] 1] [firstLetters [lrange $rare 0 1] 2]] loose
        set long [ordinaryWords [sharesOfLongWords $shares] 6]
        raceSearches "$prefix, nopunct" $long "loose nopunct"
        raceTypos "$prefix, misspelt word" [misspelt $long]
        raceBestFirst $prefix [list "A common word" the "query wordstart" 20 1.5 "The empty box" "" smart 20 1.5 \
            "A LIMIT beyond all hits" with "query wordstart" $::indexRows 1.5 "A phrase of common words" {"of the"} smart 20 1.5 \
            "A common word, less another" "of -the" smart 20 1.5 "Three letters inside words" ing query 20 1.5 \
            "A rare word" [lindex $rare 0] fuzzy 20 1.5]
        raceKeystrokes Keystrokes {"query wordstart" fuzzy smart}
        raceKeystrokesOnNotes "Keystrokes, notes"
        questions::race "Timed questions"
        raceAllWrites $prefix NULL
    } {Keystrokes "Timed questions"}

    set prefix "Index, 50 KB rows"
    set piecesInRow [db onecolumn {SELECT CAST(50000 / avg(length(CAST(body AS BLOB)) + 1) AS INTEGER) FROM pieces}]
    withIndexes $prefix INTEGER "SELECT NULL, group_concat(body, ' ') FROM repeated GROUP BY n / $piecesInRow" \
        {kmp scan baseline} {
        raceSearches "$prefix, rare word" $rare loose
    }

    set prefix "Index, UUID keys"
    set uuid lower(hex(randomblob(16)))
    withIndexes $prefix TEXT "SELECT $uuid, body FROM repeated" {kmp scan baseline} {
        raceSearches "$prefix, rare word" [lrange $rare 0 3] "loose wordstart"
        raceSearches "$prefix, ordinary word" [ordinaryWords $shares 3] "loose wordstart"
        raceSearches "$prefix, nothing ruled out" [firstLetters [lrange $rare 0 0] 2] loose
        raceBestFirst $prefix {"A common word, UUID keys" the "query wordstart" 20 0.5}
        raceAllWrites $prefix $uuid
    }
}

# Most words of this text occur once, which is the worst case for a list of words.
proc raceLogIndexes {} {
    set prefix "Index, logs"
    set uuid [join [lmap size {4 2 2 2 6} {string cat "lower(hex(randomblob($size)))"}] " || '-' || "]
    withIndexes $prefix INTEGER "SELECT NULL, printf('%s INFO request %s of user %d: GET /api/orders/%d gave 200 in %d ms',
            datetime(1700000000 + n, 'unixepoch'), $uuid, abs(random() % 50000), abs(random() % 1000000), abs(random() % 900))
        FROM repeated" {kmp scan baseline} {
        raceSearches "$prefix, a UUID" [[dict get $::indexConnections kmp] eval {
            SELECT substr(body, 34, 36) FROM docs WHERE id % ($::indexRows / 3) = 1 LIMIT 3
        }] ""
        raceBestFirst $prefix {"A word of every row, in a log" request "query wordstart" 20 0.25}
    }
}

# Ten times the rows should take at most ten times as long.
proc raceGrowth {} {
    set shares [sharesOfWords English "loose wordstart"]
    set usual $::indexRows
    foreach ::indexRows [list $usual [expr {10 * $usual}]] {
        set prefix "Growth, $::indexRows rows"
        withIndexes $prefix INTEGER {SELECT NULL, body FROM repeated} {kmp scan} {
            raceSearches "$prefix, rare word, wordstart" [rarestWords $shares 2] "loose wordstart"
            raceSearches "$prefix, rare word, anywhere" [rarestWords $shares 2] loose
            raceSearches "$prefix, ordinary word, wordstart" [ordinaryWords $shares 3] "loose wordstart"
            raceTypos "$prefix, misspelt word" [misspelt [ordinaryWords [sharesOfLongWords $shares] 2]]
            raceKeystrokes "$prefix, keystroke" {"query wordstart" smart}
            raceWrites "$prefix, 3,000 scattered updates" $::scatteredUpdate
        }
    }
    set ::indexRows $usual
}

# FTS5's word index is left out, because it takes a whole run of Han characters for one word.
proc raceChineseIndexes {} {
    set prefix "Index, Chinese"
    set shares [sharesOfWords Chinese loose]
    withIndexes $prefix INTEGER {SELECT NULL, body FROM repeated} {kmp scan baseline "FTS5 trigram"} {
        raceSearches "$prefix, ordinary word" [ordinaryWords $shares 8] loose
        raceSearches "$prefix, rare word" [rarestWords $shares 8] loose
    }
}

proc raceIndexes {} {
    set ::isText 1
    if {[mayBeWanted "Index, English" "Index, 50 KB" "Index, UUID" Keystrokes "Timed questions"] && [fillPieces English]} raceEnglishIndexes
    if {[mayBeWanted "Index, logs"] && [fillPieces English]} raceLogIndexes
    if {[isNamed Growth] && [fillPieces English]} raceGrowth
    if {[isNamed Meilisearch] && [fillPieces English]} raceMeilisearch
    if {[mayBeWanted "Index, Chinese"] && [fillPieces Chinese]} raceChineseIndexes
    db eval {DROP TABLE IF EXISTS pieces}
}
