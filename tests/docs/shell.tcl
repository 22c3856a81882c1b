# Runs the SQL of a page in the sqlite3 shell. In a page, "--> " shows a line of output.

proc expectedOutput {sql} {
    join [lmap {- line} [regexp -all -inline -line {^ *-->(?: |$)(.*)} $sql] {set line}] \n
}

# Returns the output, with errors as "Error: message" and without spaces at the ends of lines.
# `.load kmp` finds the library in `directory`, by default that of the build.
proc runInShell {sql {directory ""}} {
    if {$directory eq ""} {set directory $::build}
    withEnv LD_LIBRARY_PATH $directory:[lindex [array get ::env LD_LIBRARY_PATH] 1] {
        withEnv DYLD_LIBRARY_PATH $directory:[lindex [array get ::env DYLD_LIBRARY_PATH] 1] {
            set channel [open [list |sqlite3 -init /dev/null -batch << $sql 2>@1]]
        }
    }
    set output [read -nonewline $channel]
    catch {close $channel}
    regsub -all -line {^(Runtime error|Parse error|Error) near line \d+:} $output Error: output
    regsub -all -line { +$} $output {}
}
