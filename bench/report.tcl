# The results as Markdown: a summary, the targets, then a table for each section.

proc row {cells} {
    return "| [join $cells { | }] |"
}

proc table {headings rows {alignment --:}} {
    set rule [list --- {*}[lrepeat [expr {[llength $headings] - 1}] $alignment]]
    join [lmap cells [list $headings $rule {*}$rows] {row $cells}] \n
}

proc figure {number} {
    format [expr {$number >= 100 ? "%.0f" : $number >= 10 ? "%.1f" : $number >= 0.1 ? "%.2f" : "%.3f"}] $number
}

proc sectionTable {cases} {
    foreach times [dict values $cases] {
        foreach name [dict keys $times] {dict set seen $name 1}
    }
    set others [lsearch -all -inline -not -exact [dict keys $seen] kmp]
    table [list case "kmp, ms" {*}$others] [lmap {name times} $cases {
        list $name [figure [dict get $times kmp]] {*}[lmap other $others {
            if {![dict exists $times $other]} {string cat –} else {
                figure [expr {[dict get $times $other] / [dict get $times kmp]}]
            }
        }]
    }]
}

# For the matching cases of a section, name -> the time of `own` over that of the fastest rival.
proc ratios {section names own rivals} {
    set ratios {}
    if {![dict exists $::results $section]} return
    dict for {name times} [dict filter [dict get $::results $section] key {*}$names] {
        set theirs [dict values [dict filter $times key {*}$rivals]]
        if {[dict exists $times $own] && $theirs ne ""} {
            dict set ratios $name [expr {[dict get $times $own] / [tcl::mathfunc::min {*}$theirs]}]
        }
    }
    return $ratios
}

proc geometricMean {values} {
    set logs [lmap value $values {expr {log($value)}}]
    expr {exp([tcl::mathop::+ {*}$logs] / [llength $logs])}
}

proc verdict {ratios bound summary} {
    if {$ratios eq ""} {return –}
    set values [dict values $ratios]
    set value [expr {$summary eq "mean" ? [geometricMean $values] : [tcl::mathfunc::max {*}$values]}]
    set text [format %.3g $value]
    if {$value <= $bound} {return $text}
    if {$summary eq "mean"} {return "**$text**, missed"}
    set misses [llength [lmap ratio $values {if {$ratio <= $bound} continue}]]
    return "**$text**, missed in $misses of [llength $values]"
}

# Each rival's time over kmp's, as the geometric mean of a kind of case.
proc summary {} {
    set rivals {StringZilla Hyperscan memmem instr LIKE replace}
    table [list "Kind of case" {*}$rivals] [lmap {label section names} {
        "One pattern, 30 B rows" "One pattern" {"*30 B*"}
        "One pattern, 2 KB rows" "One pattern" {"*2 KB*"}
        "One pattern, 1 MB values" "One pattern" {"*1 MB*"}
        "One pattern, adversarial text" Adversarial *
        "`nocase`, 30 B rows" nocase {"*30 B*"}
        "`nocase`, 2 KB rows" nocase {"*2 KB*"}
        "Lists, 30 B rows" "Keyword lists" {"*30 B*"}
        "Lists, 2 KB rows" "Keyword lists" {"*2 KB*"}
        "Lists with `nocase word`, 30 B rows" "Lists with options" {"*30 B, nocase*"}
        "Lists with `nocase word`, 2 KB rows" "Lists with options" {"*2 KB, nocase*"}
        "Lists with `loose word`, 2 KB rows" "Lists with options" {"*2 KB, loose*"}
        "`kmp_replace`, 30 B rows" Rewriting {"*30 B*"}
        "`kmp_replace`, 2 KB rows" Rewriting {"*2 KB*"}
    } {
        list $label {*}[lmap rival $rivals {
            set values [dict values [ratios $section $names $rival kmp]]
            if {$values eq ""} {string cat –} else {figure [geometricMean $values]}
        }]
    }]
}

proc targets {} {
    set peers {instr LIKE replace textbook memmem Hyperscan StringZilla}
    set short {"*30 B*"}
    set longer {"*2 KB*" "*1 MB*"}
    table {"kmp's time over that of" "at most" kmp "kmp AVX2"} [lmap {
        label bound section names rivals summary
    } [list \
        "the fastest peer, one pattern, geometric mean" 1 "One pattern" * $peers mean \
        "the fastest peer, one pattern, worst case" 1.15 "One pattern" * $peers worst \
        "the floor, rare pattern, 30 B rows" 1.25 "One pattern" {"*30 B, rare"} floor worst \
        "the floor, rare pattern, 2 KB rows" 1.25 "One pattern" {"*2 KB, rare"} floor worst \
        "`instr`, rare pattern, English 2 KB rows" 0.25 kmp_find {"English, 2*rare"} instr worst \
        "`instr`, any position" 1.1 kmp_find * instr worst \
        "textbook KMP, adversarial input" 1.5 Adversarial * textbook worst \
        "the fastest peer, `nocase`, geometric mean" 1 nocase * $peers mean \
        "the fastest peer, `nocase`, worst case" 1.2 nocase * $peers worst \
        "`LIKE`, `nocase`, English 2 KB rows" 0.333 nocase {"English, 2 KB*"} LIKE worst \
        "`nocase`, for `loose`, geometric mean" 2 loose * nocase mean \
        "ICU, `loose`, 2 KB rows" 0.0333 loose * ICU worst \
        "no option, for `word`, rare pattern" 1.1 word * plain worst \
        "caseless Hyperscan, lists with `nocase word`" 1.5 "Lists with options" {"*nocase word*"} Hyperscan worst \
        "caseless Hyperscan, lists with `loose word`" 2.5 "Lists with options" {"*loose word*"} Hyperscan worst \
        "Hyperscan, keyword lists, 2 KB rows" 1.25 "Keyword lists" $longer Hyperscan worst \
        "Hyperscan, keyword lists, 30 B rows" 1.25 "Keyword lists" $short Hyperscan worst \
        "the `instr` join, 100 words" 0.02 "Keyword lists" {"* 100 *"} {"instr join"} worst \
        "`replace()`, 2 KB rows and more" 0.5 Rewriting $longer replace worst \
        "`replace()`, 30 B rows" 0.5 Rewriting $short replace worst \
        "`kmp_replace`, for `kmp_censor`" 1.5 Rewriting * kmp_replace worst \
        "`json_each`, for `kmp_split`" 0.5 Tools * json_each worst \
        "`kmp_split`, for `kmp_lines`" 1.1 Tools * kmp_split worst \
        "plain highlighting, for `html`" 1.5 Tools *html* plain worst \
        "`kmp_count_any`, for `kmp_contains_all`" 1.3 Tools *contains_all* plain worst \
        "`kmp_count_any`, for `kmp_except`" 1.3 Tools *except* plain worst \
        "FTS5 `detail=none`, building an index" 0.125 Index *paragraphs,?building {"FTS5 detail=none"} worst \
        "FTS5, an insert" 0.2 Index *paragraphs,?an?insert FTS5* worst \
        "FTS5, a rare word" 1 Index *paragraphs,?rare* FTS5* worst \
        "a scan, a rare word in the index" 0.025 Index *paragraphs,?rare* scan worst \
        "a scan, a word in most rows of the index" 1.5 Index *paragraphs,?common scan worst \
    ] {
        set narrow [string map {StringZilla {"StringZilla AVX2"}} $rivals]
        list $label $bound [verdict [ratios $section $names kmp $rivals] $bound $summary] \
            [verdict [ratios $section $names "kmp AVX2" $narrow] $bound $summary]
    }]
}

# Kind of case -> case -> kmp's time over the baseline's. A kind is a section and a size of rows.
proc baselineRatios {} {
    set kinds {}
    foreach section [dict keys $::results] {
        dict for {name ratio} [ratios $section * kmp baseline] {
            set kind $section
            if {[regexp {30 B|2 KB|1 MB} $name shape]} {append kind ", $shape rows"}
            dict set kinds $kind $name $ratio
        }
    }
    return $kinds
}

# kmp's time over the baseline's, for all cases and for each kind, with the case that is furthest behind.
proc againstBaseline {} {
    set kinds [baselineRatios]
    if {$kinds eq ""} {return "The baseline ran no case."}
    table {"Kind of case" Cases "kmp / baseline, geometric mean" Worst "Worst case"} [lmap {kind ratios} \
        [list All [concat {*}[dict values $kinds]] {*}$kinds] {
        lassign [lsort -stride 2 -index 1 -real -decreasing $ratios] name worst
        list $kind [dict size $ratios] [format %.3f [geometricMean [dict values $ratios]]] [figure $worst] $name
    }]
}

proc machine {} {
    set cpu $::tcl_platform(machine)
    catch {regexp -line {^model name\s*: (.*)} [readBytes /proc/cpuinfo] -> cpu}
    return "$cpu, kernel [kernel], SQLite [db version]."
}

proc report {} {
    set parts [list [machine]]
    if {$::skipped ne ""} {
        lappend parts "Skipped, not installed: [join [lsort -unique $::skipped] {, }]."
    }
    lappend parts "### Summary" [summary] "### Targets" [targets]
    if {[dict exists $::twins baseline]} {lappend parts "### Baseline" [againstBaseline]}
    dict for {section cases} $::results {lappend parts "### $section" [sectionTable $cases]}
    if {$::weighed ne ""} {
        lappend parts "### Scale" [table {case ms "peak MB"} [lmap {name time memory} $::weighed {
            list [string map {"Scale, " ""} $name] [figure $time] [figure $memory]
        }]]
    }
    join $parts \n\n
}
