# Runs test files, each in a process of its own, from the build tree, and adds up their results.
# Usage: all.tcl [NAME]..., where a name is a file or a folder, such as `find host heavy/linear`.
# A name after a minus is left out. Without other names, all run that are not heavy.
# KMP_TEST_JOBS says how many run at once.

set here [file dirname [file normalize [info script]]]

proc filesNamed {name} {
    lsort [glob -directory $::here $name.test */$name.test $name/*.test]
}

set files {}
set excluded [lmap name [lsearch -all -inline $argv -*] {string range $name 1 end}]
foreach name [lsearch -all -inline -not $argv -*] {lappend files {*}[filesNamed $name]}
if {$files eq ""} {
    set files [filesNamed *]
    lappend excluded heavy
}
foreach name $excluded {
    foreach file [filesNamed $name] {set files [lsearch -all -inline -not -exact $files $file]}
}
set files [lsort -unique $files]

lassign {0 0 0 0} passed failed skipped running

# Prints the output of a file that has ended, and adds its results to the totals.
proc count {file output crashed} {
    puts [regsub -all -line {^\d+ passed,} [string trimright $output] {(quoted) &}]
    # A failing test may quote the totals of other files.
    set totals {:\tTotal\t\d+\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)}
    if {$crashed || ![regexp -line ^[file tail $file]$totals $output -> p s f]} {
        puts "[file tail $file] did not run to its end"
        lassign {0 0 1} p s f
    }
    incr ::passed $p
    incr ::skipped $s
    incr ::failed $f
}

# Reads what a running file has printed.
proc collect {file channel} {
    append ::output($file) [read $channel]
    if {![eof $channel]} return
    # Only a blocking close tells how the process ended.
    fconfigure $channel -blocking 1
    count $file $::output($file) [catch {close $channel}]
    incr ::running -1
}

set jobs [expr {[info exists env(KMP_TEST_JOBS)] ? $env(KMP_TEST_JOBS) : 1}]
foreach file $files {
    if {$running >= max($jobs, 1)} {vwait running}
    set channel [open |[list [info nameofexecutable] -encoding utf-8 $file 2>@1]]
    fconfigure $channel -blocking 0
    fileevent $channel readable [list collect $file $channel]
    incr running
}
while {$running > 0} {vwait running}
puts "$passed passed, $failed failed[expr {$skipped ? ", $skipped skipped" : ""}]"
exit [expr {$failed > 0 || $passed == 0}]
