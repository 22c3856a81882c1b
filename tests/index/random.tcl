# Random tables and searches in several scripts, for the tests of ranking, `smart` and `question`.
source -encoding utf-8 [file dirname [info script]]/common.tcl
source -encoding utf-8 $root/tests/search/random.tcl

# Words that begin alike, are a typo apart, or lose something in the index's fold.
set vocabularies {
    {cat cats catalog Cat category dog dogs doggy note book notebook noteBook note-book python python3 pythonic
     calendar calender colander running run runs e-mail email c++ 20.04 1.5 a the x of wi-fi wifi -dog ₨5 inf
     international internationalization getUserName user HTTPServer Straße strasse cafe\u0301 café so\u00ADft soft}
    {книга книгу книги книжный молоко малако кошка кошки берег берега и в ёж ежи замо\u0301к замок}
    {νερό νερού ζωμί ζωμός ι και καιρός καιρού ιδέα ιδέες κιτρινο κιτρινος किताब किताबें क्षत्रिय क़लम कलम}
    {锅炉 保养 锅炉保养 汽车 车库 的 ご飯 ごはん コーヒー こひ น้ำ น้ำแข็ง แข็ง 학교 학교에서 학교가 사진 tea}
    {مدرسة المدرسة بالمدرسة مدارس كتاب الكتاب وكتاب בית הבית בבית ספר הספרים}
}

proc randomValue {words} {
    set kind [randomBelow 40]
    if {$kind < 4} {return [lindex {NULL 1.5 20 ''} $kind]}
    set text ""
    foreach _ [lrepeat [expr {1 + [randomBelow [anyOf {1 3 8 30}]]}] {}] {
        append text [anyOf $words] [anyOf {" " " " " " " " ", " - "" "  "}]
    }
    set text '[anyOf {"" "" "" (}][string trim $text]'
    expr {$kind == 4 ? "$text || CAST(x'80' AS TEXT) || $text" : $kind == 5 ? "CAST($text AS BLOB)" : $text}
}

proc randomTerm {words columns} {
    set word [anyOf $words]
    set at [randomBelow [string length $word]]
    set word [anyOf [list $word $word $word [string range $word 0 $at] [string range $word $at end] \
        [string replace $word $at $at] [string replace $word $at $at [string index [anyOf $words] 0]] $word[anyOf $words]]]
    anyOf [list $word $word $word $word $word $word \"$word\" "\"$word [anyOf $words]\"" -$word "OR $word" [anyOf $columns]:$word]
}

proc randomSearch {words columns} {
    set typed [join [lmap _ [lrepeat [anyOf {1 1 1 2 2 3 5}] {}] {randomTerm $words $columns}]]
    set options [anyOf {query {query wordstart} {query word} {query nopunct} fuzzy fuzzy smart smart question question}]
    list $typed "$options [anyOf [list "" "" [anyOf $columns]=[anyOf {0.01 0.5 3 40}]]]"
}

# Kind of key -> the end of CREATE TABLE, and the key of the nth row.
set keys {
    integer {{(id INTEGER PRIMARY KEY, COLUMNS)} {3 * $n}}
    text {{(id TEXT PRIMARY KEY, COLUMNS)} {CASE WHEN $n % 50 THEN printf('%x', $n * 7919 % 10007) END}}
    caseless {{(id TEXT COLLATE NOCASE PRIMARY KEY, COLUMNS) WITHOUT ROWID} {char(65 + $n % 2 * 32 + $n % 5) || $n}}
    mixed {{(id PRIMARY KEY, COLUMNS)} {CASE $n % 4 WHEN 0 THEN $n WHEN 1 THEN $n + 0.5 WHEN 2 THEN 'k' || $n ELSE CAST('k' || $n AS BLOB) END}}
}

proc addRows {key words columns first last} {
    for {set n $first} {$n <= $last} {incr n} {
        db eval "INSERT INTO t VALUES ($key, [join [lmap _ $columns {randomValue $words}] ,])"
    }
}

# A table with rows that are indexed, deleted, changed since, and added since.
proc randomTable {kind words columns rows} {
    lassign [dict get $::keys $kind] definition key
    connect
    db eval "CREATE TABLE t[string map [list COLUMNS [join $columns ,]] $definition]"
    addRows $key $words $columns 1 $rows
    db eval "CREATE VIRTUAL TABLE i USING kmp_index(t, [join $columns ,], refresh=manual)"
    db eval "DELETE FROM t WHERE length(a) % 13 = 0; UPDATE t SET a = [randomValue $words] WHERE length(a) % 17 = 0"
    addRows $key $words $columns [expr {$rows + 1}] [expr {$rows + 10}]
}

# The complaints of a script about what is typed, over random tables of each size. They have the one column a. The script
# sees the variable `typed`, and returns nothing if all is well.
proc complaintsAboutTables {script} {
    expr {srand(1)}
    set found {}
    foreach words $::vocabularies {
        foreach kind [dict keys $::keys] rows {300 0 40 3} {
            randomTable $kind $words a $rows
            foreach _ [lrepeat [randomRuns 25] {}] {
                set typed [lindex [randomSearch $words other] 0]
                if {[set complaint [apply [list typed $script] $typed]] ne ""} {lappend found "\n$kind, $typed: $complaint"}
            }
        }
    }
    lrange $found 0 4
}

# KMP_RANKINGS asks for another number of searches in each random table.
proc randomRuns {usual} {
    expr {[info exists ::env(KMP_RANKINGS)] ? $::env(KMP_RANKINGS) : $usual}
}

# The states of an index that must not change what is found, as SQL that leads to each from rows that are all pending.
set indexStates {
    pending {}
    refreshed {INSERT INTO i(i) VALUES ('refresh')}
    untrusted {INSERT INTO i(i) VALUES ('refresh'); DROP TRIGGER i_kmp2_last}
    damaged {INSERT INTO i(i) VALUES ('refresh'); UPDATE i_chunks2 SET bytes = zeroblob(length(bytes))}
}

# Opens a new database whose table t has these rows, with keys from 1 on. Each row is a list of the columns' texts.
proc tableOf {columns rows {state refreshed}} {
    connect
    db eval "CREATE TABLE t(id INTEGER PRIMARY KEY, [join $columns ,]);
             CREATE VIRTUAL TABLE i USING kmp_index(t, [join $columns ,], refresh=manual)"
    foreach row $rows {
        set values [lmap text [expr {[llength $columns] > 1 ? $row : [list $row]}] {string cat ' [string map {' ''} $text] '}]
        db eval "INSERT INTO t VALUES (NULL, [join $values ,])"
    }
    db eval [dict get $::indexStates $state]
}

proc found {typed options} {
    db eval {SELECT id FROM i($typed, $options) ORDER BY id}
}

proc ranked {typed options} {
    db eval {SELECT id FROM i($typed, $options) ORDER BY kmp_score DESC, id}
}
