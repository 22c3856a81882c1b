# The cases of one pattern with options, in the table `rows`: `nocase` beside the peers that ignore
# case, and each other option beside the simpler one that it builds on.

# The SQL for a Tcl string.
proc quoted {word} {
    literal [encoding convertto utf-8 $word]
}

# Forty words from random places in the text, the rarest first.
proc wordsByFrequency {textName name} {
    upvar $textName text
    seedPatterns
    set counts [concat {*}[lmap _ [lrepeat 40 {}] {
        set word [randomWord text $name]
        list $word [occurrences text [encoding convertto utf-8 $word]]
    }]]
    lmap {word _} [lsort -stride 2 -index 1 -integer $counts] {set word}
}

# Kind of pattern -> a word or two from that list.
proc patternsAmong {words} {
    dict create rare [lindex $words 2] frequent [lindex $words end] phrase "[lindex $words end] [lindex $words 2]"
}

# The commonest letter and the commonest word of two letters, in a sample of the text.
proc shortWordsFor {textName name} {
    upvar $textName text
    seedPatterns
    for {set i 0} {$i < 200} {incr i} {append sample [encoding convertfrom utf-8 [randomSlice text 100]] \n}
    set forms [expr {$name eq "Chinese" ? {letter {[\u4E00-\u9FFF]}} : {letter {[[:alpha:]]} "short word" {\m[[:alpha:]]{2}\M}}}]
    dict map {kind form} $forms {
        set seen {}
        foreach word [regexp -all -inline $form [string tolower $sample]] {dict incr seen $word}
        lindex [lsort -stride 2 -index 1 -integer $seen] end-1
    }
}

proc raceFolds {name prefix words} {
    db eval {PRAGMA case_sensitive_like = OFF}
    dict for {kind word} $words {
        set operation [expr {$kind in {rare phrase} ? "contains" : "count"}]
        set call "${operation}(body,[quoted $word]"
        set all [list kmp [total kmp_$call,'nocase')] floor [total row_floor(body)] \
            Hyperscan [total hyperscan_nocase_$call)] StringZilla [total stringzilla_nocase_$call)] \
            "StringZilla AVX2" [total stringzilla_avx2_nocase_$call)]]
        if {$operation eq "contains"} {lappend all LIKE [total "body LIKE '%' || [quoted $word] || '%'"]}
        # Hyperscan and LIKE fold only ASCII, and StringZilla also matches inside a ligature.
        race nocase "$prefix, nocase, $kind" $all [expr {$name in {English Chinese} ? "floor" : $name eq "Russian" ? "floor Hyperscan LIKE" : "*"}]

        set all [list kmp [total kmp_$call,'loose')] nocase [total kmp_$call,'nocase')] \
            "nocase noaccent" [total "kmp_$call,'nocase noaccent')"]]
        if {$kind eq "rare" && [string match "*2 KB" $prefix]} {lappend all ICU [total icu_$call)]}
        race loose "$prefix, loose, $kind" $all *
    }
    set call "kmp_contains(body,[quoted [dict get $words rare]]"
    race word "$prefix, word, rare" [list kmp [total $call,'word')] plain [total $call)]] *
}

# A query beside `loose` with the same word test, for the rarest of its terms. `words` has the rarest
# first. The further folds of a query may find more.
proc raceQueries {prefix words} {
    foreach {kind places} {
        "one term, rare" 2 "one term, ordinary" 20 "one term, frequent" 39
        "three terms, one rare" {39 20 2} "three terms, ordinary" {24 16 20} "three terms, frequent" {39 35 32}
    } {
        set typed [quoted [join [lmap place $places {lindex $words $place}]]]
        set rarest [quoted [lindex $words [tcl::mathfunc::min {*}$places]]]
        foreach test {"" " wordstart"} {
            race query "$prefix, query$test, $kind" [list kmp [total "kmp_contains(body,$typed,'query$test')"] \
                loose [total "kmp_contains(body,$rarest,'loose$test')"]] *
        }
    }
}

proc raceOptions {textName name prefix} {
    upvar $textName text
    set words [wordsByFrequency text $name]
    raceFolds $name $prefix [dict merge [patternsAmong $words] [shortWordsFor text $name]]
    if {$name in {English Russian Chinese}} {raceQueries $prefix $words}
    raceFoldedLists $prefix [randomWords text $name 1000]
}

# Unclean text is English that is spelled with decomposed accents, with typography or with emoji.
proc raceUncleanTexts {} {
    set ::isText 1
    foreach name {decomposed typographic emoji} {
        if {![mayBeWanted $name] || [string length [set text [textOf $name]]] == 0} continue
        fillRows text 2000
        raceOptions text $name "$name, 2 KB"
    }
}
