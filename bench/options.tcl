# Searches with options, in the table `rows`.

proc quoted {word} {
    literal [encoding convertto utf-8 $word]
}

# Kind -> a word of the text, or two.
proc wordsFor {textName name} {
    upvar $textName text
    seedPatterns
    set counts [concat {*}[lmap _ [lrepeat 40 {}] {
        set word [randomWord text $name]
        list $word [occurrences text [encoding convertto utf-8 $word]]
    }]]
    set sorted [lsort -stride 2 -index 1 -integer $counts]
    dict create rare [lindex $sorted 4] frequent [lindex $sorted end-1] phrase "[lindex $sorted end-1] [lindex $sorted 4]"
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

proc fillWordsWith {words} {
    db eval {DROP TABLE IF EXISTS words; CREATE TABLE words(word)}
    foreach word $words {db eval {INSERT INTO words VALUES ($word)}}
    spellLists
}

proc raceFoldedLists {prefix words} {
    foreach count {10 1000} {
        fillWordsWith [lrange $words 0 $count-1]
        set call {kmp_count_any(body,$::json}
        foreach options {nocase loose} {
            race "Lists with options" "$prefix, $options word, $count words" [list kmp [total "$call,'$options word')"] \
                plain [total $call)] Hyperscan [total {hyperscan_any(body,$::lines,0,1)}]] *
        }
    }
}

proc raceOptions {textName name prefix} {
    upvar $textName text
    raceFolds $name $prefix [dict merge [wordsFor text $name] [shortWordsFor text $name]]
    raceFoldedLists $prefix [randomWords text $name 1000]
}

proc raceUncleanTexts {} {
    set ::isText 1
    foreach name {decomposed typographic emoji} {
        if {![mayBeWanted $name] || [string length [set text [textOf $name]]] == 0} continue
        fillRows text 2000
        raceOptions text $name "$name, 2 KB"
    }
}
