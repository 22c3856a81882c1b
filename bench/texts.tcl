# The texts, the table `rows` that is cut from them, and the rules by which patterns are drawn.
#
# A text is a Tcl byte array, and is passed by the name of its variable. Using one as a string, even
# to compare it, makes every later slice slow. The global isText is 0 while the rows are BLOBs.

set textSize [expr {max(1000000, int([setting BENCH_MEGABYTES 30] * 1e6))}]
# Short rows cost time by their number, not their size, so a table of them holds less of the text.
set mostRows 200000
# The sizes of rows, as name -> bytes.
set shapes {"30 B" 30 "2 KB" 2000 "1 MB" 1000000}

proc readBytes {args} {
    set bytes {}
    foreach path $args {
        set channel [open $path rb]
        append bytes [read $channel]
        close $channel
    }
    return $bytes
}

proc randomDna {} {
    expr {srand(1)}
    set words [lmap a {A C G T} {lmap b {A C G T} {lmap c {A C G T} {string cat $a $b $c}}}]
    set words [concat {*}[concat {*}$words]]
    for {set i 0} {$i < $::textSize / 9} {incr i} {
        append dna [randomElement $words]
    }
    return $dna
}

# As much of the English text as a table holds, with the marks or the typography that other texts have.
proc respelled {changes} {
    string map [lmap each $changes {encoding convertto utf-8 $each}] [textOf English]
}

# The bytes of a text, which come from a Debian package or are made here.
proc sourceOf {name} {
    switch $name {
        English {
            set channel [open "|gzip -dc /usr/share/dictd/gcide.dict.dz" rb]
            try {read $channel} finally {close $channel}
        }
        Russian {readBytes {*}[lsort [glob /usr/share/games/fortunes/ru/*.u8]]}
        Chinese {readBytes {*}[lmap f {chinese tang300 song100} {glob /usr/share/games/fortunes/$f}]}
        decomposed {respelled {"te " "te\u0301 " "re " "re\u0300 " "on " "o\u0302n "}}
        typographic {respelled {' ’ {"} ” -- — "; " "\u00A0; " ffi ﬃ}}
        emoji {string map [list ".\n" " [binary decode hex f09f988a]\n" "; " " [binary decode hex f09f918df09f8fbd] "] [textOf English]}
        DNA {randomDna}
        binary {readBytes {*}[lsort [glob {/usr/lib{,64}/{,*/}lib{sqlite3.so.0,c.so.6,stdc++.so.6}}]]}
    }
}

# The text, or "" if its package is missing. BENCH_TEXTS may name a directory of files, such as
# English, that take the place of the usual ones.
proc sourceOrOwn {name} {
    set own [setting BENCH_TEXTS]/$name
    if {[setting BENCH_TEXTS] ne "" && [file exists $own]} {return [readBytes $own]}
    if {[catch {sourceOf $name} bytes]} {
        lappend ::skipped "the $name text"
        return ""
    }
    return $bytes
}

# The same, cut or repeated to the size of the table that is scanned.
proc textOf {name} {
    set bytes [sourceOrOwn $name]
    if {[string length $bytes] == 0} {return ""}
    set copies [expr {$::textSize / [string length $bytes] + 1}]
    binary format a$::textSize [string repeat $bytes $copies]
}

# Starts the random numbers by which patterns are drawn.
proc seedPatterns {} {
    expr {srand([setting BENCH_SEED 3])}
}

proc randomElement {list} {
    lindex $list [expr {int(rand() * [llength $list])}]
}

# The first offset from this one on at which a character begins.
proc boundary {textName offset} {
    upvar $textName text
    while {$::isText && [binary scan $text @${offset}cu byte] && $byte >> 6 == 2} {incr offset}
    return $offset
}

# About `size` bytes from a random place.
proc randomSlice {textName size} {
    upvar $textName text
    set start [boundary text [expr {int(rand() * ([string length $text] - 2 * $size))}]]
    string range $text $start [boundary text [expr {$start + $size}]]-1
}

# Fills the table `rows`. Its column `other` is a pattern from elsewhere, new on every row.
proc fillRows {textName rowSize} {
    upvar $textName text
    expr {srand(2)}
    set type [expr {$::isText ? "TEXT" : "BLOB"}]
    db eval {DROP TABLE IF EXISTS rows; CREATE TABLE rows(other, body); BEGIN}
    set size [expr {min($::textSize, $::mostRows * $rowSize)}]
    for {set start 0} {$start + $rowSize <= $size} {set start $end} {
        set end [boundary text [expr {$start + $rowSize}]]
        set body [string range $text $start $end-1]
        set other [randomSlice text 12]
        db eval "INSERT INTO rows VALUES (CAST(@other AS $type), CAST(@body AS $type))"
    }
    db eval COMMIT
}

# The SQL for these bytes, of the same type as the rows.
proc literal {bytes} {
    set blob x'[binary encode hex $bytes]'
    expr {$::isText ? "CAST($blob AS TEXT)" : $blob}
}

proc occurrences {textName pattern} {
    upvar $textName text
    db onecolumn {SELECT memmem_count(@text, @pattern)}
}

# A slice that looks like a search term, and that LIKE takes literally.
proc randomTerm {textName size} {
    upvar $textName text
    while 1 {
        set slice [randomSlice text $size]
        if {!$::isText || ![regexp {[%_\x00-\x1f]|  } $slice]} {return $slice}
    }
}

# A term that occurs less than once in 100 KB.
proc rareTerm {textName size} {
    upvar $textName text
    while 1 {
        set term [randomTerm text $size]
        if {[occurrences text $term] < $::textSize / 100000} {return $term}
    }
}

# The most frequent of 30 random terms.
proc commonest {textName size} {
    upvar $textName text
    set most 0
    for {set i 0} {$i < 30} {incr i} {
        set term [randomTerm text $size]
        if {$size == 1 && [string length $term] > 1} {set term " "}
        set count [occurrences text $term]
        if {$count > $most} {lassign [list $count $term] most best}
    }
    return $best
}

# A word from a random place: up to white space or punctuation, or two to four Han characters.
proc randomWord {textName name} {
    upvar $textName text
    set form [expr {$name eq "Chinese" ? "()(\[\u4E00-\u9FFF\]{[expr {2 + int(rand() * 3)}]})" : {( )([[:alpha:]]{3,})[ ,.]}}]
    while {![regexp $form [encoding convertfrom utf-8 [randomSlice text 60]] -> - word]} {}
    return [string tolower $word]
}

# Different words of the text, but for the hundred or so commonest, which no list blocks.
proc randomWords {textName name count} {
    upvar $textName text
    set seen {}
    for {set i 0} {$i < 10000} {incr i} {dict incr seen [randomWord text $name]}
    lrange [dict keys [dict filter $seen value {[1-5]}]] 0 $count-1
}

# Kind of pattern -> its bytes.
proc patternsFor {textName name} {
    upvar $textName text
    seedPatterns
    set size [dict get {English 10 Russian 16 Chinese 12 DNA 16 binary 8} $name]
    set absent [rareTerm text $size]
    while {[occurrences text $absent] > 0} {
        set absent [randomTerm text [expr {$size / 2}]][randomTerm text [expr {$size / 2}]]
    }
    dict create absent $absent rare [rareTerm text $size] \
        long [rareTerm text 24][rareTerm text 24][rareTerm text 24] \
        frequent [commonest text 4] "one byte" [commonest text 1]
}
