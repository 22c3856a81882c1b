# What the tests of the packages share. scripts/checks/packages has run `make release` in the build
# tree. The tests install what it made in a directory outside the checkout, as a user would.
source -encoding utf-8 [file dirname [info script]]/../setup.tcl
source -encoding utf-8 $root/tests/docs/shell.tcl

# Only a checkout has a git URL.
testConstraint inCheckout [file exists $root/.git]

proc run {args} {
    exec {*}$args 2>@1
}

proc runIn {directory args} {
    cd $directory
    try {run {*}$args} finally {cd $::scratch}
}

# Saves a block of the installation page as a file.
proc example {language name {index 0}} {
    writeFile $::scratch/$name [lindex [fencedBlocks $::root/docs/installation.md $language] $index]
}

# The SQL of the search box, questions, the word filter and LIKE, and what each guide says that it prints.
set guides [lmap page {search-box questions word-filter like} {join [fencedBlocks $root/docs/$page.md sql] ""}]
set guideOutputs [lmap guide $guides {expectedOutput $guide}]
if {"" in $guideOutputs} {error "a guide shows no output"}

# What the guides print in the sqlite3 shell, with the library from a directory.
proc guidesInShell {directory} {
    if {![file exists $directory/kmp.so]} {error "$directory has no kmp.so"}
    lmap guide $::guides {runInShell ".load kmp\n$guide" [file normalize $directory]}
}

proc jsonString {text} {
    return \"[string map {\\ \\\\ \" \\\" \n \\n \t \\t} $text]\"
}

# The text that the shell makes of `'text'` or `"'text'"` after `.parameter set`.
proc parameterText {argument} {
    if {[regexp {^"'(.*)'"$} $argument -> text]} {return [string map {'' ' \\\" \"} $text]}
    if {[regexp {^'([^']*)'$} $argument -> text]} {return $text}
    error "cannot read the parameter $argument"
}

# A guide as JSON, for hosts other than the shell: an array of [statement, {parameter: text, …}].
proc statementsAsJson {guide} {
    lassign {} statements parameters sql
    foreach line [split $guide \n] {
        if {[regexp {^\.parameter set :(\w+) +(.*)} $line -> name argument]} {
            dict set parameters $name [parameterText $argument]
            continue
        }
        if {[string match --* $line]} continue
        append sql $line\n
        # The file's own connection tells where a statement ends, which in a trigger is not at each ";".
        if {![db complete $sql]} continue
        set bound [lmap {name text} $parameters {
            if {![regexp ":$name\\M" $sql]} continue
            string cat [jsonString $name] : [jsonString $text]
        }]
        lappend statements "\[[jsonString $sql], {[join $bound ,]}\]"
        set sql ""
    }
    return "\[[join $statements ,]\]"
}

# What the guides print through a command that reads such JSON: guide.py or guide.js.
proc guidesThrough {args} {
    lmap guide $::guides {regsub -all -line { +$} [run {*}$args << [statementsAsJson $guide]] {}}
}

unset -nocomplain env(MAKEFLAGS) env(MAKELEVEL) env(MFLAGS) env(ONLY)
set version [run $root/scripts/version]
set release $build/release
set here $root/tests/heavy
cd $scratch
