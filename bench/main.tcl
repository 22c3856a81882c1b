# The benchmark's entry point: it reads the settings, runs the cases in one process, and writes
# bench/results.md and bench/speed.svg in the build tree. docs/performance.md gives the method.
#
# race.tcl times contestants against each other, and texts.tcl makes their tables and patterns.
# report.tcl, targets.tcl and chart.tcl present the results. Each other file is a family of cases.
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
foreach part {texts race cases options tools index keystrokes report targets chart} {
    source -encoding utf-8 $here/$part.tcl
}

connect {file:bench?mode=memory&cache=shared}
runCases
set markdown [report]
puts $markdown
save bench/results.md $markdown
save bench/speed.svg [chart]
