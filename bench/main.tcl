# Runs the cases in one process, and writes bench/results.md and bench/speed.svg in the build tree.
package require sqlite3

proc setting {name {otherwise ""}} {
    expr {[info exists ::env($name)] ? $::env($name) : $otherwise}
}

set wanted [split [lindex $argv 0] |]
foreach part {texts race cases options tools index report chart} {
    source -encoding utf-8 [file join [file dirname [info script]] $part.tcl]
}

proc save {path contents} {
    set channel [open $path w]
    fconfigure $channel -encoding utf-8
    puts $channel $contents
    close $channel
}

connect {file:bench?mode=memory&cache=shared}
runCases
set markdown [report]
puts $markdown
save bench/results.md $markdown
save bench/speed.svg [chart]
