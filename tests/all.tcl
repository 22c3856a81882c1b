# Runs test files, each in a process of its own, from the build tree, and adds up their results.
# Usage: all.tcl [NAME]..., such as `find heavy/linear`; without names, all that are not heavy.

set here [file dirname [file normalize [info script]]]
set files [lmap name $argv {file join $here $name.test}]
if {$files eq ""} {set files [lsort [glob [file join $here *.test]]]}

lassign {0 0 0} passed failed skipped
foreach file $files {
    set crashed [catch {exec [info nameofexecutable] -encoding utf-8 $file 2>@1} output]
    puts [regsub -all -line {^\d+ passed,} $output {(quoted) &}]
    # A failing test may quote the totals of other files.
    set totals {:\tTotal\t\d+\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)}
    if {$crashed || ![regexp -line ^[file tail $file]$totals $output -> p s f]} {
        puts "[file tail $file] did not run to its end"
        lassign {0 0 1} p s f
    }
    incr passed $p
    incr skipped $s
    incr failed $f
}
puts "$passed passed, $failed failed[expr {$skipped ? ", $skipped skipped" : ""}]"
exit [expr {$failed > 0 || $passed == 0}]
