# The cases of one pattern without options: finding, counting and rewriting it in the table `rows`,
# in real texts and in texts that are made to defeat a search.

# The query that runs an expression on every row.
proc total {expression} {
    return "SELECT sum($expression) FROM rows"
}

# Contestant -> query, for all that can do `operation`, which is contains or count. The pattern is
# given as SQL: a literal, or the column `other`.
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

# kmp_find beside instr, which gives the same position.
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

proc fibonacciWord {size} {
    lassign {a ab} shorter word
    while {[string length $word] < $size} {lassign [list $word $word$shorter] shorter word}
    string range $word 0 $size-1
}

# Each text is one unit, repeated, in which the pattern nearly or really matches everywhere.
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

# The table is in a file for once, so that SQLite must read each page.
proc raceFromFile {textName patterns} {
    upvar $textName text
    if {![mayBeWanted "English, file"]} return
    file delete bench/rows.db
    connect file:bench/rows.db
    fillRows text 2000
    raceOnePattern "English, file" "2 KB" [dict filter $patterns key rare frequent]
    connect $::memoryDatabase
    file delete bench/rows.db
}
