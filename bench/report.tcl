# The results as Markdown, for bench/results.md. Every ratio is kmp's figure over the other's.

proc table {headings rows {leftAligned 1}} {
    set rule [concat [lrepeat $leftAligned ---] [lrepeat [expr {[llength $headings] - $leftAligned}] --:]]
    if {$rows eq ""} return
    join [lmap cells [list $headings $rule {*}$rows] {
        string cat "| " [join [lmap cell $cells {string map {| \\|} $cell}] " | "] " |"
    }] \n
}

# A number with two or three significant digits, or a dash for none.
proc figure {number} {
    if {$number eq ""} {return –}
    format [expr {$number >= 100 ? "%.0f" : $number >= 10 ? "%.1f" : $number >= 0.1 ? "%.2f" : $number >= 0.01 ? "%.3f" : "%.4f"}] $number
}

# The cases of a section whose names match one of the patterns, as case -> contestant -> figure.
proc casesOf {section patterns} {
    if {[dict exists $::results $section]} {dict filter [dict get $::results $section] key {*}$patterns}
}

# Case -> the figure of `own` over that of the best of the rivals, for the cases that both ran.
# Without rivals, it is the figure of `own` itself.
proc ratios {section patterns rivals {own kmp}} {
    dict map {name figures} [casesOf $section $patterns] {
        set theirs [expr {$rivals eq "" ? 1.0 : [dict values [dict filter $figures key {*}$rivals]]}]
        if {![dict exists $figures $own] || $theirs eq ""} continue
        expr {[dict get $figures $own] / [tcl::mathfunc::min {*}$theirs]}
    }
}

# The geometric `mean`, the `median` or the `worst` of such ratios, or "" if there are none.
proc summarize {statistic ratios} {
    set values [lsort -real [dict values $ratios]]
    if {$values eq ""} return
    switch $statistic {
        mean {expr {exp([tcl::mathop::+ {*}[lmap value $values {expr {log($value)}}]] / [llength $values])}}
        median {lindex $values [expr {[llength $values] / 2}]}
        worst {lindex $values end}
    }
}

proc average {numbers} {
    expr {[tcl::mathop::+ 0.0 {*}$numbers] / [llength $numbers]}
}

proc verdict {isMet} {
    expr {$isMet ? "yes" : "**no**"}
}

proc headingOf {contestant} {
    if {$contestant eq "baseline"} {return $::release}
    expr {$contestant in {smart fuzzy question "query wordstart"} ? "`$contestant`" : $contestant}
}

proc countOver {bound ratios} {
    dict size [dict filter $ratios script {_ ratio} {expr {$ratio > $bound}}]
}

proc worstCase {ratios} {
    lindex [lsort -stride 2 -index 1 -real -decreasing $ratios] 0
}

# Kind of case -> case -> kmp's time over the baseline's. A kind is a section and a size of rows.
# Only scans count, because the index has targets of its own against the baseline.
proc baselineRatios {} {
    set kinds {}
    foreach section [lsearch -all -inline -not -regexp [dict keys $::results] {^(Index|Keystrokes|Ranking|Forgiveness|Names)}] {
        dict for {name ratio} [ratios $section * baseline] {
            set kind $section
            if {[regexp {30 B|2 KB|1 MB} $name shape]} {append kind ", $shape rows"}
            dict set kinds $kind $name $ratio
        }
    }
    return $kinds
}

# The ratios to the baseline for all cases together, and then for each kind, the worst kind first.
proc baselineTable {kinds} {
    set rows [lmap {kind ratios} [list "All cases" [concat {*}[dict values $kinds]] {*}$kinds] {
        list $kind [worstCase $ratios] [dict size $ratios] [format %.3f [summarize mean $ratios]] \
            [figure [summarize worst $ratios]]
    }]
    table {"Kind of case" "Its worst case" Cases "kmp / baseline, geometric mean" "kmp / baseline, worst"} \
        [list [lindex $rows 0] {*}[lsort -index 3 -real -decreasing [lrange $rows 1 end]]] 2
}

# Every case of a section: kmp's own figure, and its ratio to each other contestant's.
proc sectionTable {section} {
    set cases [casesOf $section *]
    set others [dict keys [dict remove [dict merge {*}[dict values $cases]] kmp]]
    set unit [expr {[string match *MB $section] ? "MB" : "ms"}]
    set hasCounts [expr {[casesOf "Rows found" [dict keys $cases]] ne ""}]
    set headings [list Case "kmp, $unit" {*}[lmap other $others {string cat "kmp / " $other}]]
    if {$hasCounts} {lappend headings "Rows found"}
    table $headings [lmap {name figures} $cases {
        set own [dict get $figures kmp]
        set cells [list $name [figure $own]]
        foreach other $others {
            lappend cells [figure [if {[dict exists $figures $other]} {expr {$own / [dict get $figures $other]}}]]
        }
        if {$hasCounts} {lappend cells [lindex [casesOf "Rows found" [list $name]] 1 1]}
        set cells
    }]
}

# Rows that set one contestant's times against another's. Each is given as: its label; the pattern for its cases;
# the contestant; the other's label and name; and the most that the ratio of the medians, and of the worst, may be.
proc timesTable {heading section rows} {
    table [list $heading Against "Median, ms" "Worst, ms" "Ratio of medians" "Ratio of worst" "At most" Met] [lmap {
        label pattern own otherLabel other bounds
    } $rows {
        lassign [lmap each [list $own $other] {ratios $section [list $pattern] {} $each}] times otherTimes
        if {$times eq ""} continue
        showGreatest "times in ms, $label" $times
        set figures [lmap statistic {median worst} {summarize $statistic $times}]
        set ratios [lmap statistic {median worst} time $figures {
            if {$otherTimes ne ""} {expr {$time / [summarize $statistic $otherTimes]}}
        }]
        set isMet [expr {0 ni [lmap ratio $ratios bound $bounds {expr {$bound eq "" || $ratio <= $bound}}]}]
        list $label $otherLabel {*}[lmap each [concat $figures $ratios] {figure $each}] \
            {*}[expr {$bounds eq "" || $otherTimes eq "" ? "– –" : [list [join $bounds "; "] [verdict $isMet]]}]
    }] 2
}

proc machine {} {
    set cpu $::tcl_platform(machine)
    catch {regexp -line {^model name\s*: (.*)} [readBytes /proc/cpuinfo] -> cpu}
    return "$cpu, kmp's [kernel] kernel, SQLite [db version]"
}

proc report {} {
    set parts [list [machine]. "Every ratio is kmp's figure over the other's, so kmp is ahead below 1."]
    if {$::skipped ne ""} {
        lappend parts "Skipped, not installed: [join [lsort -unique $::skipped] {, }]."
    }
    if {[baselineRatios] ne ""} {lappend parts "### Baseline" [baselineTable [baselineRatios]]}
    lappend parts "### Targets" [targetsTable kmp]
    if {[dict exists $::twins "kmp AVX2"]} {lappend parts "### Targets, with AVX2" [targetsTable "kmp AVX2"]}
    foreach section [dict keys [dict remove $::results "Rows found"]] {
        lappend parts "### $section" \
            [expr {[dict exists $::ownTables $section] ? [[dict get $::ownTables $section]] : [sectionTable $section]}]
    }
    join $parts \n\n
}
