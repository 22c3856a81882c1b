# Makes the rows that are searched. A fault in a filter shows only where a row's one match is at
# the place or has the spelling that the filter misses, so most rows have one match at most.

# A sample is a dictionary:
#   keywords   the pattern, or the keywords of a list
#   allowed    phrases for kmp_except, if any
#   spellings  pieces of text that match under some options, or nearly do
#   filler     pieces of text that fill the rest of a row

proc utf8 {text} {encoding convertto utf-8 $text}

proc anyOf {choices} {
    lindex $choices [expr {int(rand() * [llength $choices])}]
}

# Exactly `size` bytes, of the given pieces as far as they fit, and then of spaces.
proc filled {pieces size} {
    set bytes ""
    while {[string length [set piece [anyOf $pieces]]] <= $size} {
        append bytes $piece
        incr size -[string length $piece]
    }
    append bytes [string repeat " " $size]
}

# A row of `size` bytes with a spelling at its `start`, `middle` or `end`, with `many`, or `none`.
proc makeRow {spellings filler size place} {
    set fitting [lmap each $spellings {if {[string length $each] > $size} continue; set each}]
    if {$place eq "none" || $fitting eq ""} {return [filled $filler $size]}
    if {$place eq "many"} {return [filled [concat $filler $fitting] $size]}
    set spelling [anyOf $fitting]
    set rest [expr {$size - [string length $spelling]}]
    set before [dict get [list start 0 middle [expr {int(rand() * $rest)}] end $rest] $place]
    string cat [filled $filler $before] $spelling [filled $filler [expr {$rest - $before}]]
}

# Fills the table `texts`: each spelling alone, every size up to 70 bytes, and the sizes on both
# sides of the powers of two at which kmp changes its method. Some rows are BLOBs, and one is NULL.
proc makeTexts {sample {largest 20000}} {
    expr {srand(1)}
    set spellings [lmap piece [dict get $sample spellings] {utf8 $piece}]
    set filler [lmap piece [dict get $sample filler] {utf8 $piece}]
    set rows $spellings
    for {set size 0} {$size <= min(70, $largest)} {incr size} {
        lappend rows [makeRow $spellings $filler $size [anyOf {start middle end end many none}]]
    }
    foreach edge {64 128 256 512 1024 2048 4096 16384} {
        if {$edge > $largest} break
        foreach size [list [expr {$edge - 1}] $edge [expr {$edge + 1}]] {
            foreach place [expr {$edge <= 256 ? {none start end} : $size == 4097 ? "many" : "end"}] {
                lappend rows [makeRow $spellings $filler $size $place]
            }
        }
    }
    db eval {
        DROP TABLE IF EXISTS texts;
        CREATE TABLE texts(id INTEGER PRIMARY KEY, size, body);
        INSERT INTO texts(size, body) VALUES (0, NULL);
    }
    foreach row $rows {
        set size [string length $row]
        set type [expr {[incr count] % 7 ? "TEXT" : "BLOB"}]
        db eval "INSERT INTO texts(size, body) VALUES (\$size, CAST(@row AS $type))"
    }
}
