# The benchmark's entry point: it reads the settings, runs the cases in one process, and writes
# bench/results.md and bench/speed.svg in the build tree. If BENCH_DOCS names the folder docs/, it
# also rewrites the tables there whose cases ran. docs/performance.md gives the method.
#
# race.tcl times contestants against each other, and texts.tcl makes their tables and patterns.
# report.tcl, targets.tcl, page.tcl and chart.tcl present the results. meilisearch.tcl and xapian.tcl
# drive those two peers. The other files hold cases.
#
# A file of cases may append the procedures that run them to `families`, and its targets to `targets`.
# For a section of results that are not times, it sets `ownTables` to a procedure that gives the table.
# scripts/bench installs what its "Needs:" and "Fetches:" lines name, as scripts/check does for a check.
package require sqlite3

# The value of an environment variable.
proc setting {name {otherwise ""}} {
    expr {[info exists ::env($name)] ? $::env($name) : $otherwise}
}

proc save {path contents} {
    set channel [open $path w]
    fconfigure $channel -encoding utf-8
    puts $channel $contents
    close $channel
}

# Glob patterns for the names of the cases to run.
set wanted [split [lindex $argv 0] |]
set here [file dirname [file normalize [info script]]]
set families {raceScans raceUncleanTexts raceAdversaries raceIndexes measureRanking weighLargeInputs raceWebAssembly}
set ownTables {}
set parts {race texts exact options lists tools index keystrokes ranking scale wasm report targets page chart}
foreach file [lsort [glob -tails -directory $here *.tcl]] {
    if {[file rootname $file] ni [list main {*}$parts]} {lappend parts [file rootname $file]}
}
namespace eval page {}
foreach part $parts {source -encoding utf-8 $here/$part.tcl}

# Each text is cut into rows of each size in turn, and all the cases for that table run on it.
proc raceScans {} {
    foreach name {English Russian Chinese DNA binary} {
        set ::isText [expr {$name ne "binary"}]
        if {![mayBeWanted $name] || [string length [set text [textOf $name]]] == 0} continue
        set patterns [patternsFor text $name]
        dict for {shape rowSize} $::shapes {
            set prefix "$name, $shape"
            if {![mayBeWanted $prefix]} continue
            fillRows text $rowSize
            raceOnePattern $prefix $shape $patterns
            if {$shape ne "1 MB"} {raceInstr $prefix $patterns}
            if {$name ni {English Russian Chinese}} continue
            if {$shape ne "1 MB"} {raceOptions text $name $prefix}
            if {$shape eq "2 KB" || $name eq "English"} {raceRewrites $prefix $patterns}
            if {$name eq "English" && $shape ne "1 MB"} {raceKeywords $prefix}
            if {$name eq "English"} {raceTools text $prefix}
            if {$prefix eq "English, 30 B"} {raceListSizes $prefix}
        }
        if {$name eq "English"} {raceFromFile text $patterns}
    }
}

connect $memoryDatabase
foreach family $families {
    puts stderr "$family took [format %.0f [expr {[milliseconds $family] / 1000}]] s of CPU time."
}
set markdown [report]
puts $markdown
save bench/results.md $markdown
save bench/speed.svg [chart]
if {[setting BENCH_DOCS] ne ""} {
    rewritePage [setting BENCH_DOCS]/performance.md
    if {"*" in $wanted} {save [setting BENCH_DOCS]/speed.svg [chart]}
}
