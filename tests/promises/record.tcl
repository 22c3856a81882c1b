# Records what a release answers and stores, for promises.test to hold later ones to.
# Usage: tclsh record.tcl LIBRARY DIRECTORY
# The directory's calls.tcl uses the procedures below to say what is recorded. For a new release,
# write one for the functions and options that are new, and leave the earlier directories alone.
package require sqlite3
encoding system utf-8
lassign $argv library directory

# This generator is written out, so that every version of Tcl makes the same calls.
set state 20260101
proc pick {choices} {
    set ::state [expr {($::state * 1103515245 + 12345) % 2147483648}]
    lindex $choices [expr {($::state >> 12) % [llength $choices]}]
}

# Random letters of the current `family`, as UTF-8 in hex.
proc letters {count} {
    join [lmap _ [lrepeat $count 0] {pick $::family}] ""
}
proc asText {hex} {
    return "CAST(x'$hex' AS TEXT)"
}
proc keyword {} {
    letters [pick {1 1 2 2 3}]
}

# SQL for a random pattern, and for a random list in one of four forms.
proc onePattern {} {
    pick [list [asText [keyword]] [asText [keyword]] x'[keyword]' [pick [list '' 1 [asText [keyword]]]]]
}
proc keywordList {} {
    set pairs [lmap i [lrange {1 2 3 4} 0 [pick {0 1 3}]] {list [asText [keyword]] $i}]
    pick [list "json_array([join [lmap pair $pairs {lindex $pair 0}] ,])" \
        "json_object([join [concat {*}[lmap pair $pairs {list [lindex $pair 0] [lindex $pair 1]}]] ,])" \
        "(SELECT kmp_set(column1) FROM (VALUES ([join [lmap pair $pairs {lindex $pair 0}] ),(])))" \
        "(SELECT kmp_set(column1, column2) FROM (VALUES ([join [lmap pair $pairs {join $pair ,}] ),(])))"]
}

# Adds 60 random calls of kmp_`name` to `calls`, each on letters from one of `families`. `second` is
# a script that gives the second argument, and `more` has a list of choices for each further one.
# Every fourth call has no options, and the last has a NULL. `columns` is for a table function.
proc addCalls {name more optionSets columns second} {
    for {set i 0} {$i < 60} {incr i} {
        set ::family [pick $::families]
        set hex [letters [pick {0 3 6 9 14 14 25 50}]]
        set arguments [list [pick [list [asText $hex] [asText $hex] [asText $hex] x'$hex']]]
        if {$second ne ""} {lappend arguments [eval $second]}
        lappend arguments {*}[lmap choices $more {pick $choices}]
        if {$optionSets ne "" && $i % 4} {lappend arguments '[pick $optionSets]'}
        if {$i == 59} {lset arguments [pick [lsearch -all $arguments *]] NULL}
        set call "kmp_${name}([join $arguments ,])"
        lappend ::calls [expr {$columns eq "" ? "SELECT typeof(r), hex(r) FROM (SELECT $call AS r)"
                                              : "SELECT [join $columns ,] FROM $call LIMIT 4"}]
    }
}

proc connect {path} {
    sqlite3 db $path
    db enable_load_extension 1
    db eval {SELECT load_extension($::library)}
}

# Writes each statement and its answer on a line of a file.
proc record {name calls} {
    connect :memory:
    set channel [open $::directory/$name w]
    foreach sql $calls {
        if {[catch {db eval $sql} answer]} {set answer error}
        puts $channel $sql\t$answer
    }
    close $channel
}

proc createDatabase {name} {
    file delete $::directory/$name
    connect $::directory/$name
    db eval {PRAGMA page_size = 512}
}

source -encoding utf-8 $directory/calls.tcl
