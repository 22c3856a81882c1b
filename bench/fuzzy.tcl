# The options `fuzzy` and `smart`: how often they put a wanted row near the top, which further rows they find,
# and how much longer a scan with `fuzzy` takes. mistyping.tcl makes the searches.
#
# BENCH_HALF=tuning runs the half of the searches on which rules may be tuned, and the default runs the
# other. BENCH_SEARCHES is the size of a half. BENCH_MISSES=1 lists each search for which kmp has no wanted
# row in first place, and the words with the most unwanted rows or the fewest forms.

lappend families measureForgiveness raceFuzzyScans
dict set ownTables Forgiveness page::forgiveness
dict set ownTables Names page::names
dict set ownTables Noise page::noise
lappend targets \
    "`fuzzy`: a scan of paragraphs" fuzzy * {"query wordstart"} worst 4 \
    "Ranking: the reciprocal rank without `fuzzy`" Ranking * fuzzy mean 1

# Collection -> the name of each kind of search, and how it is made.
set kindsOfSearch {
    packages {
        "Forgiveness, two words, spelled right" {byWords 2 rightly}
        "Forgiveness, one word with a real typo" {byWords 1 realTypo}
        "Forgiveness, two words, one with a real typo" {byWords 2 realTypo}
        "Forgiveness, two words, one with another ending" {byWords 2 otherEnding}
        "Names, a name without its number" withoutNumber
        "Names, the start of a name, from five letters" startOfName
        "Names, a name split after four letters" splitName
    }
    places {
        "Forgiveness, names that are joined, split, or typed with other signs" byName
    }
    sayings {
        "Forgiveness, a Russian word with a slip of the finger" {byWords 1 slippedFinger}
        "Forgiveness, a Russian word with one wrong vowel" {byWords 1 {wrongVowels 1}}
        "Forgiveness, a Russian word with two wrong vowels" {byWords 1 {wrongVowels 2}}
    }
    germanSayings {}
}
set languageOf {packages English sayings Russian germanSayings German}
# The least percentages that kmp should reach among the first ten rows, and in first place.
set targetsOfNames {*number {98 75} *start* {96 70} *split* {99 90}}

# Section -> contestant -> the command that gives the ids of its first ten rows for what was typed.
set searchBoxes [dict map {section fts} {
    Forgiveness {"query wordstart" {firstByKmp db entries_kmp "query wordstart"} "FTS5 porter" {firstByFts "" 1}}
    Names {"FTS5, name × 10" {firstByFts * 10}}
} {
    list smart {firstByKmp db entries_kmp smart} fuzzy {firstByKmp db entries_kmp fuzzy} \
        baseline {firstByKmp baseline entries_baseline fuzzy} {*}$fts Meilisearch {meilisearch::search entries}
}]

proc firstByKmp {connection index options typed} {
    $connection eval "SELECT id FROM ${index}(\$typed, \$options) ORDER BY kmp_score DESC, id LIMIT 10"
}

proc firstByFts {suffix titleWeight typed} {
    set phrases [join [lmap term [split $typed] {string cat \" $term \" $suffix}]]
    db eval {SELECT rowid FROM entries_fts($phrases) ORDER BY bm25(entries_fts, $titleWeight, 1), rowid LIMIT 10}
}

proc drawSearches {collection maker {section Forgiveness}} {
    set drawn [mistyping::[expr {$section eq "Names" ? "searchesForNames" : "searches"}] $collection $maker [expr {2 * $::searchCount}]]
    lmap {tuning reported} $drawn {dict get [list tuning $tuning reported $reported] [setting BENCH_HALF reported]}
}

proc entryText {id} {
    encoding convertfrom utf-8 [db onecolumn {
        SELECT CAST(trim(title || ': ' || replace(body, char(10), ' '), ': ') AS BLOB) FROM entries WHERE id = $id
    }]
}

proc sectionOf {name} {
    lindex [split $name ,] 0
}

# Records the percentages of the searches that have a wanted row among the first ten, and in first place.
proc trySearches {name searches contestant} {
    puts stderr "$name: $contestant"
    set section [sectionOf $name]
    lassign {0 0} amongTen inFirstPlace
    foreach search $searches {
        lassign $search typed meant
        set texts [lmap id [{*}[dict get $::searchBoxes $section $contestant] $typed] {entryText $id}]
        set place [expr {1 + [lsearch [lmap text $texts {
            expr {$section eq "Names" ? [string match $meant:* $text] : [mistyping::isWantedRow $meant $text]}
        }] 1]}]
        incr amongTen [expr {$place > 0}]
        incr inFirstPlace [expr {$place == 1}]
        if {$place != 1 && $contestant in {smart fuzzy} && [setting BENCH_MISSES] ne ""} {
            puts stderr [format "  %-7s %s, for %s. First: %.100s" [expr {$place ? "place $place" : "missed"}] \
                $typed $meant [expr {$texts eq "" ? "nothing" : [lindex $texts 0]}]]
        }
    }
    record $section $name $contestant [lmap count [list $amongTen $inFirstPlace] {expr {100.0 * $count / [llength $searches]}}]
}

# Word -> the ids of the rows that have it, as the keys of a dictionary.
proc rowsByWord {collection} {
    foreach {title body} $collection {
        incr id
        foreach word [wordsIn "$title $body"] {dict set rows $word $id {}}
    }
    return $rows
}

proc rowsFound {word options} {
    db eval {SELECT id, '' FROM entries_kmp($word, $options)}
}

# The share of the keys of one dictionary that another lacks.
proc shareLacking {rows others} {
    expr {1.0 * [dict size [dict remove $rows {*}[dict keys $others]]] / [dict size $rows]}
}

# For rightly spelled words, records the rows found over those of `query wordstart`, the percentage found of the
# rows that have only another form of the word, and the percentage of the rows found that are unwanted.
# A form has the same Snowball stem. A row is unwanted if it has no form, and `query wordstart` does not find it.
proc measureNoise {language collection} {
    puts stderr "Noise, $language"
    set rows [rowsByWord $collection]
    xapian::Stem stemmer [string tolower $language]
    foreach word [dict keys $rows] {dict lappend forms [stemmer apply $word] $word}
    foreach search [drawSearches $collection {byWords 1 rightly}] {
        set word [lindex $search 0]
        set family [dict get $forms [stemmer apply $word]]
        set exact [rowsFound $word "query wordstart"]
        set withForm [dict merge {*}[lmap form $family {dict get $rows $form}]]
        set withOtherForm [dict remove $withForm {*}[dict keys [dict get $rows $word]]]
        foreach option {smart fuzzy} {
            set found [rowsFound $word $option]
            dict set ratios($option) $word [expr {1.0 * [dict size $found] / [dict size $exact]}]
            dict set unwanted($option) $word [shareLacking $found [dict merge $exact $withForm]]
            if {$withOtherForm ne ""} {dict set missed($option) "$word ($family)" [shareLacking $withOtherForm $found]}
        }
    }
    stemmer -delete
    foreach option {smart fuzzy} {
        record Noise "Noise, $language" $option [list [summarize mean $ratios($option)] \
            [expr {100 - 100 * [average [dict values $missed($option)]]}] [expr {100 * [average [dict values $unwanted($option)]]}]]
    }
    showGreatest "share of unwanted rows with smart" $unwanted(smart)
    showGreatest "share of forms that fuzzy finds and smart does not" \
        [dict map {word share} $missed(smart) {expr {$share - [dict get $missed(fuzzy) $word]}}]
}

proc measureForgiveness {} {
    dict for {source kinds} $::kindsOfSearch {
        set makers [dict filter $kinds script {name _} {isWanted $name}]
        set wantsNoise [expr {[dict exists $::languageOf $source] && [isWanted "Noise, [dict get $::languageOf $source]"] && [hasXapian]}]
        if {$makers eq "" && !$wantsNoise} continue
        if {[catch {
            if {$source eq "packages"} {mistyping::readMisspellings; mistyping::readForms}
            set collection [mistyping::$source]
        }]} {
            lappend ::skipped "the $source or their word lists"
            continue
        }
        withEntries $collection porter {
            set cases [dict map {name maker} $makers {drawSearches $collection $maker [sectionOf $name]}]
            dict for {name searches} $cases {
                foreach contestant [dict keys [dict remove [availableOf [dict get $::searchBoxes [sectionOf $name]]] Meilisearch]] {
                    trySearches $name $searches $contestant
                }
            }
            if {$cases ne ""} {
                meilisearch::with {
                    meilisearch::fill entries {title body}
                    dict for {name searches} $cases {trySearches $name $searches Meilisearch}
                }
            }
            if {$wantsNoise} {measureNoise [dict get $::languageOf $source] $collection}
        }
    }
}

# The rows are the paragraphs of the English text, and the sayings of the Russian one.
proc raceFuzzyScans {} {
    set ::isText 1
    foreach {name separator} {English \n\n Russian \n%\n} {
        set prefix "Fuzzy scans, $name"
        if {![mayBeWanted $prefix] || [string length [set text [textOf $name]]] == 0} continue
        db eval {
            DROP TABLE IF EXISTS rows;
            CREATE TABLE rows AS SELECT value AS body FROM kmp_split(CAST(@text AS TEXT), $separator) LIMIT $::mostRows
        }
        # Shorter words are forgiven no typos, which would flatter `fuzzy`.
        set words [lsearch -all -inline -regexp [wordsByFrequency text $name] ....]
        set middle [expr {[llength $words] / 2}]
        foreach {kind places} [list "one term, rare" 2 "one term, ordinary" $middle "one term, frequent" end \
            "two terms, one rare" {end 2} "two terms, ordinary" [list $middle $middle+1] "two terms, frequent" {end end-1}] {
            set call "kmp_contains(body,[quoted [join [lmap place $places {lindex $words $place}]]]"
            race fuzzy "$prefix, $kind" [list kmp [total $call,'fuzzy')] "query wordstart" [total "$call,'query wordstart')"]] * baseline
        }
    }
}

# Whether a contestant reaches both of these percentages, less some points.
proc reaches {figures contestant least {points 0}} {
    expr {0 ni [lmap own [dict get $figures $contestant] bound $least {expr {$own >= $bound - $points - 1e-9}}]}
}

# A row for each case of a section. `judge` takes a case's name and figures, and gives the row's last cells.
proc percentagesTable {section heading lastHeadings judge} {
    set contestants [dict keys [dict get $::searchBoxes $section]]
    table [list $heading {*}[lmap contestant $contestants {headingOf $contestant}] {*}$lastHeadings] [lmap {name figures} [casesOf $section *] {
        list [string toupper [string range $name [string length "$section, "] end] 0 0] {*}[lmap contestant $contestants {
            expr {[dict exists $figures $contestant] ? [format "%.0f (%.0f)" {*}[dict get $figures $contestant]] : "–"}
        }] {*}[apply [list {name figures} $judge] $name $figures]
    }]
}

proc page::forgiveness {} {
    percentagesTable Forgiveness "Percent with a wanted row in the first ten (in first place)" \
        [list "`smart` within 2 of `fuzzy`" "`fuzzy` within 1 of $::release"] {
        lmap {own other points} {smart fuzzy 2 fuzzy baseline 1} {
            expr {[dict exists $figures $other] ? [verdict [reaches $figures $own [dict get $figures $other] $points]] : "–"}
        }
    }
}

proc page::names {} {
    percentagesTable Names "Percent with the package in the first ten (in first place)" {Target Met} {
        set least [lindex [dict filter $::targetsOfNames script {pattern _} {string match $pattern $name}] 1]
        list [format "%d (%d)" {*}$least] [verdict [expr {[reaches $figures smart $least] && [reaches $figures fuzzy $least]}]]
    }
}

proc page::noise {} {
    table {"`smart` (`fuzzy`), for a rightly spelled word" "Rows, over `query wordstart`" "Percent of forms found"
        "At least 0.85 of `fuzzy`'s" "Percent of rows unwanted" "At most half of `fuzzy`'s"} [lmap {name figures} [casesOf Noise *] {
        lassign [concat [dict get $figures smart] [dict get $figures fuzzy]] rows forms unwanted fuzzyRows fuzzyForms fuzzyUnwanted
        list [lindex $name end] [format "%.2f (%.2f)" $rows $fuzzyRows] \
            [format "%.1f (%.1f)" $forms $fuzzyForms] [verdict [expr {$forms >= 0.85 * $fuzzyForms}]] \
            [format "%.1f (%.1f)" $unwanted $fuzzyUnwanted] [verdict [expr {$unwanted <= $fuzzyUnwanted / 2}]]
    }]
}
