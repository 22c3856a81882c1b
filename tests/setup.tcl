# What every test file begins with: `db` has kmp and the test kit from the current build tree.
#
# Tcl 8.6 sends NUL and characters beyond U+FFFF in forms of its own. Write those with char() or
# CAST(x'…' AS TEXT), and read them with hex().

package require tcltest 2.5
package require {*}[expr {[info exists env(KMP_SQLITE_VERSION)] ? "-exact sqlite3 $env(KMP_SQLITE_VERSION)" : "sqlite3"}]
namespace import tcltest::test tcltest::testConstraint
encoding system utf-8

set root [file dirname [file dirname [file normalize [info script]]]]
set build [pwd]
set extension $build/kmp.so
if {![file exists $extension]} {set extension $build/kmp.dylib}
set kit $build/.libs/kit[file extension $extension]
set scratch [exec mktemp -d]
set unicodeData [expr {[info exists env(UNICODE_DATA)] ? $env(UNICODE_DATA) : "/usr/share/unicode"}]

# Opens a connection that has kmp and the kit. It shows NULL as the word NULL.
proc connect {{name db} {path :memory:}} {
    sqlite3 $name $path
    $name nullvalue NULL
    $name enable_load_extension 1
    $name eval {SELECT load_extension($::extension), load_extension($::kit)}
}

# A test that is SQL and its literal result: all values of all rows, as a list. The SQL's parameters
# are bound from global variables.
proc check {name sql expected {constraints {}}} {
    test $name {} -constraints $constraints -body [list uplevel #0 [list db eval $sql]] -result [list {*}$expected]
}

# A test that SQL fails with a message that matches a glob pattern.
proc refuses {name sql message} {
    test $name {} -body [list db eval $sql] -returnCodes error -match glob -result $message
}

proc readFile {path} {
    set channel [open $path]
    try {read $channel} finally {close $channel}
}

proc writeFile {path contents} {
    set channel [open $path w]
    try {puts -nonewline $channel $contents} finally {close $channel}
}

# Runs a script with an environment variable set.
proc withEnv {name value script} {
    set saved [array get ::env $name]
    set ::env($name) $value
    try {uplevel 1 $script} finally {
        unset ::env($name)
        array set ::env $saved
    }
}

# The lines that the C driver prints. KMP_EMULATOR is the command that runs one for another CPU.
proc drive {command args} {
    set emulator [expr {[info exists ::env(KMP_EMULATOR)] ? $::env(KMP_EMULATOR) : ""}]
    split [exec {*}$emulator $::build/tests/driver/driver $command $::extension {*}$args] \n
}

# The result of each statement, in a process of its own that has kmp and the kit.
proc inDriver {args} {
    set files [lmap sql [list "SELECT load_extension('$::kit')" {*}$args] {
        writeFile $::scratch/[incr count].sql $sql
        string cat @$::scratch/$count.sql
    }]
    lrange [drive sql {*}$files] 1 end
}

# SQL for a table n(i) of the numbers from `first` to `last`.
proc numbers {first last} {
    return "(WITH RECURSIVE n(i) AS (VALUES ($first) UNION ALL SELECT i + 1 FROM n WHERE i < $last)
             SELECT i FROM n)"
}

# The contents of a Markdown file's fenced blocks in one language.
proc fencedBlocks {path language} {
    set blocks [regexp -all -inline "(?w)^```$language\n(.*?)^```$" [readFile $path]]
    lmap {- block} $blocks {set block}
}

# Ends a test file, and prints its totals for all.tcl.
proc finish {} {
    file delete -force $::scratch
    tcltest::cleanupTests
}

# A library for another CPU cannot be loaded here, so such tests use only the driver.
if {![info exists env(KMP_EMULATOR)]} {
    connect
    # Another version of the database has other characters, so it is no measure for all of them.
    testConstraint sameUnicode [string match \
        "# CaseFolding-[db onecolumn {SELECT json_extract(kmp_info(), '$.unicode')}].txt*" \
        [readFile $unicodeData/CaseFolding.txt]]
}
