# The tables of docs/performance.md, which sum up the results by kind of case.
#
# The page marks the place of each with the lines <!-- begin NAME --> and <!-- end -->, and the
# procedure page::NAME gives what goes between them. Every ratio is kmp's figure over the other's.

proc rewritePage {path} {
    set page [encoding convertfrom utf-8 [readBytes $path]]
    set isInside 0
    foreach line [split [string trimright $page] \n] {
        if {$line eq "<!-- end -->"} {set isInside 0}
        if {!$isInside} {lappend lines $line}
        if {[regexp {^<!-- begin (\w+) -->$} $line -> name]} {
            lappend lines "" [page::$name] ""
            set isInside 1
        }
    }
    if {$isInside} {error "$path does not mark the end of $name"}
    save $path [join $lines \n]
}

# For each rival, the geometric mean of kmp's ratios to it in these cases.
proc meanRatios {section patterns rivals} {
    lmap rival $rivals {figure [summarize mean [ratios $section $patterns [list $rival]]]}
}

proc ratioHeadings {rivals} {
    lmap rival $rivals {string cat "kmp / " $rival}
}

proc withCommas {number} {
    regsub -all {\d(?=(\d{3})+$)} $number {&,}
}

proc page::run {} {
    set rows [list [list Machine [machine]] \
        [list "A table that is scanned" "[expr {$::textSize / 1000000}] MB, or [withCommas $::mostRows] rows if that is less"] \
        [list "A table that is indexed" "[withCommas $::indexRows] rows"] \
        [list Rounds "$::rounds for a scan, $::indexRounds for an index, and 2 for a slow contestant"]]
    if {$::skipped ne ""} {lappend rows [list "Not installed" [join [lsort -unique $::skipped] {, }]]}
    table {"This run" ""} $rows 2
}

set scanKinds {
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
    "Lists with `loose word`, 30 B rows" "Lists with options" {"*30 B, loose*"}
    "Lists with `loose word`, 2 KB rows" "Lists with options" {"*2 KB, loose*"}
    "`kmp_replace`, 30 B rows" Rewriting {"*30 B*"}
    "`kmp_replace`, 2 KB rows" Rewriting {"*2 KB*"}
}

proc page::scanning {} {
    table [list "Kind of case" {*}[ratioHeadings {StringZilla Hyperscan `memmem` `instr` `LIKE` `replace` "the fastest"}]] \
        [lmap {label section patterns} $::scanKinds {
            list $label {*}[meanRatios $section $patterns {StringZilla Hyperscan memmem instr LIKE replace}] \
                [figure [summarize mean [ratios $section $patterns $::peers]]]
        }]
}

proc page::options {} {
    table {"Time of" "Over the time of" Mean Worst} [lmap {label other section patterns rival} {
        "`word`, for a rare pattern" "no option" word * plain
        "`loose`" "`nocase`" loose * nocase
        "`loose`, 2 KB rows" ICU loose * ICU
        "`query`, one term" "`loose`" query {"*one term*"} loose
        "`query`, three terms" "`loose`, for the rarest of them" query {"*three terms*"} loose
        "`fuzzy`, one term" "`query wordstart`" fuzzy {"*one term*"} {"query wordstart"}
        "`fuzzy`, two terms" "`query wordstart`" fuzzy {"*two terms*"} {"query wordstart"}
        "Highlighting with `html`" "highlighting without it" Tools *html* plain
        "`kmp_contains_all`" "`kmp_count_any`" Tools *contains_all* plain
        "A list with `kmp_except`" "the list alone" Tools *except* plain
        "`kmp_split`, a million pieces" "`json_each`" Tools * json_each
        "`kmp_lines`, a million lines" "`kmp_split`" Tools * kmp_split
        "A snippet of an early match in 1 MB" "fetching the value" Tools *snippet* floor
        "Any scan that 0.2.0 can run" "0.2.0" {} {} baseline
    } {
        set ratios [expr {$section eq "" ? [concat {*}[dict values [baselineRatios]]] : [ratios $section $patterns $rival]}]
        list $label $other [figure [summarize mean $ratios]] [figure [summarize worst $ratios]]
    }] 2
}

set indexRivals {scan baseline "FTS5 trigram" "FTS5 words"}

proc page::searches {} {
    table [list "Searching for" "Rows found" "kmp, ms" {*}[ratioHeadings {scan 0.2.0 "FTS5 trigram" "FTS5 words"}]] [lmap {label pattern} {
        "A rare word, with `wordstart`" "*English, rare word, wordstart*"
        "A rare word, anywhere" "*English, rare word, anywhere*"
        "An ordinary word, with `wordstart`" "*English, ordinary word, wordstart*"
        "An ordinary word, anywhere" "*English, ordinary word, anywhere*"
        "Its first three letters, with `wordstart`" "*English, first three*"
        "Its first two letters, with `wordstart`" "*English, first two*"
        "One or two letters, anywhere" "*English, nothing*"
        "A word with `nopunct`" "*English, nopunct*"
        "A misspelt word with `fuzzy`; the scan is without it" "*English, misspelt*"
        "A UUID in a log" "*logs, a UUID*"
        "A rare Chinese word" "*Chinese, rare*"
        "An ordinary Chinese word" "*Chinese, ordinary*"
        "A rare word, rows of 50 KB" "*50 KB*"
        "A rare word, UUID keys" "*UUID keys, rare*"
        "An ordinary word, UUID keys" "*UUID keys, ordinary*"
        "Two letters anywhere, UUID keys" "*UUID keys, nothing*"
    } {
        list $label [withCommas [expr {round([summarize median [ratios "Rows found" [list $pattern] {}]])}]] \
            [figure [summarize mean [ratios "Index, searching" [list $pattern] {}]]] \
            {*}[meanRatios "Index, searching" [list $pattern] $::indexRivals]
    }]
}

proc page::costs {} {
    table [list Cost kmp {*}[ratioHeadings {text "no index" 0.2.0 "FTS5 trigram" "FTS5 words"}]] [lmap {label unit pattern} {
        "Size" MB "Index, English, size"
        "Size, Chinese" MB "*Chinese, size"
        "Size, rows of 50 KB" MB "*50 KB rows, size"
        "Size, UUID keys" MB "*UUID keys, size"
        "Size, logs full of UUIDs" MB "*logs, size"
        "Memory for building" MB "Index, English, memory*"
        "Memory for building, logs" MB "*logs, memory*"
        "Building" ms "Index, English, building"
        "Building, Chinese" ms "*Chinese, building"
        "Building, UUID keys" ms "*UUID keys, building"
        "Building, logs" ms "*logs, building"
        "Inserting 3,000 rows" ms "*English*inserts"
        "Inserting 3,000 rows, UUID keys" ms "*UUID*inserts"
        "Updating 3,000 scattered rows" ms "*English*updates"
        "Updating 3,000 scattered rows, UUID keys" ms "*UUID*updates"
    } {
        set section [expr {$unit eq "MB" ? "Index, MB" : "Index, writing"}]
        list $label "[figure [summarize mean [ratios $section [list $pattern] {}]]] $unit" \
            {*}[meanRatios $section [list $pattern] [list text {*}$::indexRivals]]
    }]
}

proc page::growth {} {
    set sizes [list $::indexRows [expr {10 * $::indexRows}]]
    table [list Measured {*}[lmap rows $sizes {string cat [withCommas $rows] " rows"}] Ratio] [lmap {label section kind} {
        "Size, MB" "Index, MB" size
        "Memory for building, MB" "Index, MB" memory*
        "Building, ms" "Index, writing" building
        "Updating 3,000 scattered rows, ms" "Index, writing" *updates
        "A rare word's start, ms" "Index, searching" "rare word, wordstart*"
        "A rare word anywhere, ms" "Index, searching" "rare word, anywhere*"
        "An ordinary word's start, ms" "Index, searching" ordinary*
        "A misspelt word, ms" "Index, searching" misspelt*
    } {
        lassign [lmap rows $sizes {summarize mean [ratios $section [list "Growth, $rows rows, $kind"] {}]}] small large
        list $label [figure $small] [figure $large] [figure [expr {$large / $small}]]
    }]
}

proc page::keystrokes {} {
    table {Keystroke "kmp, ms" "FTS5 words, ms" "kmp / scan"} [lmap {label section statistic} {
        "The median" Keystrokes median
        "The worst" Keystrokes worst
        "The median with `fuzzy`" "Keystrokes with fuzzy" median
        "The worst with `fuzzy`" "Keystrokes with fuzzy" worst
        "The median with `fuzzy`, after a typo" "Keystrokes with a typo" median
        "The worst with `fuzzy`, after a typo" "Keystrokes with a typo" worst
    } {
        list $label {*}[lmap {rivals own} {{} kmp {} "FTS5 words" scan kmp} {
            figure [summarize $statistic [ratios $section * $rivals $own]]
        }]
    }]
}

proc page::ranking {} {
    rankingTable
}

proc page::scale {} {
    table {Case ms "Peak MB"} [lmap {name time} [ratios Scale * {}] {
        list [string toupper [string map {"Scale, " ""} $name] 0 0] [figure $time] \
            [figure [dict get $::results "Scale, peak MB" $name kmp]]
    }]
}

proc page::wasm {} {
    table {"Time of" "Over the time of" "30 B rows" "2 KB rows"} [lmap {label option rival} {
        "`kmp_contains`" "no option" instr
        "`kmp_contains` with `nocase`" nocase LIKE
        "`kmp_contains` with `loose`" loose LIKE
    } {
        list $label `$rival` {*}[lmap shape {"30 B" "2 KB"} {meanRatios WebAssembly [list "*$shape, $option"] $rival}]
    }] 2
}

# The kinds of scan in which some case takes over 1.15 times as long as with the fastest peer.
proc page::losses {} {
    table {"Kind of case" "Its worst case" "Cases over 1.15" "kmp / the fastest, at worst"} [lmap {label section patterns} $::scanKinds {
        set ratios [ratios $section $patterns $::peers]
        if {[countOver 1.15 $ratios] == 0} continue
        list $label [worstCase $ratios] "[countOver 1.15 $ratios] of [dict size $ratios]" [figure [summarize worst $ratios]]
    }] 2
}
