# The tables of docs/performance.md, which sum up the results by kind of case.
#
# The page marks the place of each with the lines <!-- begin NAME: RUN --> and <!-- end -->, and the procedure
# page::NAME gives what goes between them. RUN is the machine and the sizes with which the table was measured.
# Every ratio is kmp's figure over the other's.

# Table -> how the names of all its cases begin. The other tables need every case.
set casesOfTables {
    forgiveness Forgiveness names Names noise Noise ranking Ranking questions Questions questionTimes {Timed questions}
    disguises {Disguises, caught} falseHits {Disguises, false hits} disguisedTimes {Disguises, time}
    searches Index costs Index bestFirst Index keystrokes Keystrokes growth Growth meilisearch Meilisearch
    scale Scale wasm WebAssembly
}

# A table's new text, or "" if some of its cases did not run. Only a pattern's last star matches the NUL.
proc newTable {name} {
    set start [expr {[dict exists $::casesOfTables $name] ? [dict get $::casesOfTables $name] : ""}]
    if {[isWanted $start\0]} page::$name
}

# Rewrites the tables whose cases ran, and the table `runs`, which says where each section was measured.
proc rewritePage {path} {
    set run "[machine]; [expr {$::textSize / 1000000}] MB scanned; [withCommas $::indexRows] rows indexed"
    set isReplaced 0
    foreach line [split [string trimright [encoding convertfrom utf-8 [readBytes $path]]] \n] {
        regexp {^## (.*)} $line -> section
        if {[regexp {^<!-- begin (\w+)(?:: (.*))? -->$} $line -> name itsRun]} {
            set text [expr {$name eq "runs" ? "\0" : [newTable $name]}]
            set isReplaced [expr {$text ne ""}]
            if {$name ne "runs"} {
                if {$isReplaced} {set line "<!-- begin $name: [set itsRun $run] -->"}
                if {$itsRun ne ""} {dict set sections $itsRun $section {}}
            }
            lappend lines $line {*}[if {$isReplaced} {list $text}]
            continue
        }
        if {$line eq "<!-- end -->"} {set isReplaced 0}
        if {!$isReplaced} {lappend lines $line}
    }
    if {$isReplaced} {error "$path does not mark the end of $name"}
    set runs [table {"Measured with" Sections} [lmap {run names} $sections {list $run [join [dict keys $names] "; "]}] 2]
    save $path [string map [list \0 $runs] [join $lines \n]]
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
        "Any scan without `fuzzy` or `disguised`" baseline {} {} baseline
    } {
        set ratios [expr {$section eq "" ? [concat {*}[dict values [baselineRatios]]] : [ratios $section $patterns $rival]}]
        list $label [string map [list baseline $::release] $other] [figure [summarize mean $ratios]] [figure [summarize worst $ratios]]
    }] 2
}

set indexRivals {scan baseline "FTS5 trigram" "FTS5 words"}

proc page::searches {} {
    table [list "Searching for" "Rows found" "kmp, ms" {*}[ratioHeadings [list scan $::release "FTS5 trigram" "FTS5 words"]]] [lmap {label pattern} {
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
    table [list Cost kmp {*}[ratioHeadings [list text "no index" $::release "FTS5 trigram" "FTS5 words"]]] [lmap {label unit pattern} {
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

proc page::bestFirst {} {
    table {"The best 20 for" Hits "kmp, ms" "Peak MB" "kmp / sorting all hits" "At most" Met} [lmap {name figures} [casesOf "Best first" *] {
        dict with figures {}
        list [regsub {^.*?: } $name ""] [withCommas $hits] [figure $kmp] [figure $MB] [figure [expr {$kmp / $sorting}]] \
            $bound [verdict [expr {$kmp / $sorting <= $bound}]]
    }]
}

proc page::growth {} {
    if {[casesOf "Index, MB" Growth*] eq ""} return
    set sizes [list $::indexRows [expr {10 * $::indexRows}]]
    table [list Measured {*}[lmap rows $sizes {string cat [withCommas $rows] " rows"}] Ratio] [lmap {label section kind own statistics} {
        "Size, MB" "Index, MB" size kmp mean
        "Memory for building, MB" "Index, MB" memory* kmp mean
        "Building, ms" "Index, writing" building kmp mean
        "Updating 3,000 scattered rows, ms" "Index, writing" *updates kmp mean
        "A rare word's start, ms" "Index, searching" "rare word, wordstart*" kmp mean
        "A rare word anywhere, ms" "Index, searching" "rare word, anywhere*" kmp mean
        "An ordinary word's start, ms" "Index, searching" ordinary* kmp mean
        "A misspelt word, ms" "Index, searching" misspelt* kmp mean
        "A keystroke with `query wordstart`, ms: median; worst" Keystrokes "keystroke, spelled*" "query wordstart" {median worst}
        "The same with `smart`" Keystrokes "keystroke, spelled*" smart {median worst}
        "The same after a typo" Keystrokes "keystroke, after*" smart {median worst}
    } {
        lassign [lmap rows $sizes {
            lmap statistic $statistics {summarize $statistic [ratios $section [list "Growth, $rows rows, $kind"] {} $own]}
        }] small large
        list $label {*}[lmap figures [list $small $large [lmap a $small b $large {expr {$b / $a}}]] {
            join [lmap each $figures {figure $each}] "; "
        }]
    }]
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
