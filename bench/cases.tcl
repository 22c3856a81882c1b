# What is measured. Every query reads the table `rows`.

proc total {expression} {
    return "SELECT sum($expression) FROM rows"
}

# All who can answer `operation`, which is contains or count, for a pattern given as SQL.
proc searchers {operation pattern} {
    set all [dict create kmp [total kmp_${operation}(body,$pattern)] floor [total row_floor(body)]]
    foreach {name prefix} {
        textbook textbook memmem memmem Hyperscan hyperscan
        StringZilla stringzilla "StringZilla AVX2" stringzilla_avx2
    } {
        dict set all $name [total ${prefix}_${operation}(body,$pattern)]
    }
    # Hyperscan takes about a millisecond to compile a pattern, so it cannot do so on every row.
    if {$pattern eq "other"} {
        dict unset all Hyperscan
        dict set all floor [total row_floor(body,other)]
    }
    if {$operation eq "contains"} {
        dict set all instr [total "instr(body,$pattern) > 0"]
        if {$::isText && $pattern ne "other"} {
            dict set all LIKE [total "body LIKE '%' || $pattern || '%'"]
        }
    } elseif {$::isText} {
        dict set all replace [total "(length(CAST(body AS BLOB)) - length(CAST(
            replace(body,$pattern,'') AS BLOB))) / length(CAST($pattern AS BLOB))"]
    }
    return $all
}

proc raceOnePattern {prefix shape patterns} {
    db eval {PRAGMA case_sensitive_like = ON}
    dict for {kind bytes} $patterns {
        # A rare pattern is somewhere in most large values, so there it is counted.
        set counts [expr {$kind in {frequent "one byte"} || ($kind eq "rare" && $shape eq "1 MB")}]
        if {$kind eq "long" && $shape eq "30 B"} continue
        race "One pattern" "$prefix, $kind" \
            [searchers [expr {$counts ? "count" : "contains"}] [literal $bytes]]
    }
    race "One pattern" "$prefix, changing" [searchers contains other]
}

proc raceInstr {prefix patterns} {
    foreach {kind pattern} [list rare [literal [dict get $patterns rare]] \
        "early hit" [literal [dict get $patterns "one byte"]] changing other \
        "changing, hit at once" substr(body,1,4)] {
        race "kmp_find" "$prefix, position, $kind" \
            [list kmp [total kmp_find(body,$pattern)] instr [total instr(body,$pattern)]]
    }
}

proc raceRewrites {prefix patterns} {
    foreach kind {rare frequent "one byte"} {
        set pattern [literal [dict get $patterns $kind]]
        race "Rewriting" "$prefix, replace $kind" [list \
            kmp [total "length(CAST(kmp_replace(body,$pattern,'<>') AS BLOB))"] \
            floor [total "length(CAST(body AS BLOB))"] \
            replace [total "length(CAST(replace(body,$pattern,'<>') AS BLOB))"]]
    }
    set pattern [literal [dict get $patterns rare]]
    race "Rewriting" "$prefix, censor rare" [list \
        kmp [total "length(CAST(kmp_censor(body,$pattern) AS BLOB))"] \
        kmp_replace [total "length(CAST(kmp_replace(body,$pattern,'') AS BLOB))"]]
}

# Fills the table `words` with that many from the word list, evenly spaced.
proc fillWords {count} {
    if {[catch {split [string trim [readBytes /usr/share/dict/american-english]] \n} all]} {
        lappend ::skipped "the word list"
        return -code return
    }
    db eval {DROP TABLE IF EXISTS words; CREATE TABLE words(word); BEGIN}
    for {set i 0} {$i < $count} {incr i} {
        set word [lindex $all [expr {(2 * $i + 1) * [llength $all] / (2 * $count)}]]
        db eval {INSERT INTO words VALUES (CAST(@word AS TEXT))}
    }
    db eval COMMIT
}

# Spells the table `words` as kmp and Hyperscan take a list. Both keep such a list compiled from one
# round to the next, so the best time holds no compiling, however small the table of rows is.
proc spellLists {} {
    lassign [db eval {SELECT json_group_array(word), group_concat(word, char(10)) FROM words}] ::json ::lines
}

proc raceKeywords {prefix} {
    foreach count {10 100 1000 15000} {
        fillWords $count
        spellLists
        race "Keyword lists" "$prefix, count $count words" [list \
            kmp [total {kmp_count_any(body,$::json,'overlap')}] floor [total row_floor(body)] \
            Hyperscan [total {hyperscan_any(body,$::lines,0)}]]
        if {$count > 100} continue
        race "Keyword lists" "$prefix, contains $count words" [list \
            kmp [total {kmp_contains_any(body,$::json)}] floor [total row_floor(body)] \
            Hyperscan [total {hyperscan_any(body,$::lines,1)}] \
            "instr join" [total "EXISTS (SELECT 1 FROM words WHERE instr(body, word))"]]
    }
}

# The lists never match, so that what is left is the cost of having them.
proc raceListSizes {prefix} {
    fillWords 100000
    foreach {form query} {
        scalar {SELECT sum(kmp_contains_any(body, %s)) FROM rows}
        table {SELECT count(*) FROM rows, kmp_matches_any(body, %s)}
    } {
        set contestants {}
        foreach {name count} {kmp 100 "1,000 words" 1000 "100,000 words" 100000} {
            dict set contestants $name [format $query \
                "(SELECT kmp_set(word || char(1)) FROM words WHERE rowid <= $count)"]
        }
        race "kmp_set" "$prefix, 100 words, $form" $contestants
    }
}

proc fibonacciWord {size} {
    lassign {a ab} shorter word
    while {[string length $word] < $size} {lassign [list $word $word$shorter] shorter word}
    string range $word 0 $size-1
}

proc raceAdversaries {} {
    set ::isText 1
    set a [string repeat a 31]
    set ab [string repeat ab 20]
    foreach {name unit pattern} [list \
        "aaa…, for aaa…b" a ${a}b \
        "aaa…b repeated, for aaa…a" ${a}b ${a}a \
        "abab…, for abab…aa" ab ${ab}aa \
        "abab…aa repeated, for abab…ab" ${ab}aa ${ab}abab \
        "Fibonacci word, for a near prefix" [fibonacciWord 100000] [fibonacciWord 232]bb \
        "zzz…, for a rare z" z "the zoo" \
        "zqzq…, for a short near miss" zq zqzqzqzqzqzqzqqz \
        "aaa…, for aaa…a everywhere" a ${a}a \
        "aaa…, for aaaa everywhere" a aaaa \
        "aaa…, for aa everywhere" a aa \
    ] {
        if {![isWanted "Adversarial, $name"]} continue
        set copies [expr {$::textSize / [string length $unit] + 1}]
        set text [binary format a$::textSize [string repeat $unit $copies]]
        fillRows text 2000
        race "Adversarial" "Adversarial, $name" [searchers count [literal $pattern]]
    }
}

proc weighLargeInputs {} {
    if {![mayBeWanted Scale]} return
    expr {srand(4)}
    db eval {DROP TABLE IF EXISTS words; CREATE TABLE words(word); BEGIN}
    for {set i 0} {$i < 1000000} {incr i} {
        set word [binary format c* [lmap _ [lrepeat 10 0] {expr {97 + int(rand() * 26)}}]]
        db eval {INSERT INTO words VALUES (CAST(@word AS TEXT))}
    }
    db eval COMMIT
    weigh "Scale, compile 1,000,000 keywords of 10 letters" \
        {SELECT kmp_count_any('0', (SELECT kmp_set(word) FROM words))} 0
    weigh "Scale, the same for a censor" \
        {SELECT kmp_censor_any('0', (SELECT kmp_set(word) FROM words))} 0
    weigh "Scale, kmp_count_aba of 20,000 equal letters" \
        {SELECT kmp_count_aba(repeat('a', 20000), 1)} 199970001
    weigh "Scale, kmp_prefixes of 1,000,000 equal letters" \
        {SELECT sum(longest_period) FROM kmp_prefixes(repeat('a', 1000000))} 499999500000
    weigh "Scale, censor 1 MB with a nested pattern of 0.5 MB" \
        {SELECT kmp_censor(repeat('a', 999998) || 'bb', repeat('a', 499999) || 'b')} {}
    weigh "Scale, count with nocase in 100 MB (text included)" \
        {SELECT kmp_count(repeat('Die Straße ist lang', 5000000), 'STRASSE', 'nocase')} 5000000
    weigh "Scale, censor 100 MB (text included)" \
        {SELECT length(kmp_censor(repeat('the momooo is nearer', 5000000), 'moo'))} 70000000
}

proc raceFromFile {textName patterns} {
    upvar $textName text
    if {![mayBeWanted "English, file"]} return
    file delete bench/rows.db
    connect file:bench/rows.db
    fillRows text 2000
    raceOnePattern "English, file" "2 KB" [dict filter $patterns key rare frequent]
    connect {file:bench?mode=memory&cache=shared}
    file delete bench/rows.db
}

proc runCases {} {
    foreach name {English Russian Chinese DNA binary} {
        set ::isText [expr {$name ne "binary"}]
        if {![mayBeWanted $name] || [string length [set text [textOf $name]]] == 0} continue
        set patterns [patternsFor text $name]
        dict for {shape rowSize} $::shapes {
            set prefix "$name, $shape"
            if {![mayBeWanted $prefix]} continue
            fillRows text $rowSize
            raceOnePattern $prefix $shape $patterns
            if {$shape ne "1 MB"} {raceInstr $prefix $patterns}
            if {$name ni {English Russian Chinese}} continue
            if {$shape ne "1 MB"} {raceOptions text $name $prefix}
            if {$shape eq "2 KB" || $name eq "English"} {raceRewrites $prefix $patterns}
            if {$name eq "English" && $shape ne "1 MB"} {raceKeywords $prefix}
            if {$name eq "English"} {raceTools text $prefix}
            if {$prefix eq "English, 30 B"} {raceListSizes $prefix}
        }
        if {$name eq "English"} {raceFromFile text $patterns}
    }
    raceUncleanTexts
    raceAdversaries
    raceIndexes
    weighLargeInputs
}
