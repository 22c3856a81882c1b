# LIKE after kmp_enable_like, beside the same SQL on a connection that has SQLite's own.

lappend families raceLike
lappend targets \
    "`LIKE '%word%'`, English 30 B rows" LIKE {"*English, 30 B, *, contains"} built-in mean 0.8 \
    "`LIKE '%word%'`, English 2 KB rows" LIKE {"*English, 2 KB, *, contains"} built-in mean 0.3

# `floor` only reads each row. SQLite's own LIKE finds less beyond English, so there it is not checked.
proc raceCondition {name condition isComparable} {
    if {![isWanted $name]} return
    set sql "SELECT count(*) FROM rows WHERE $condition"
    set runs [list kmp [list enabled $sql] built-in [list builtIn $sql] floor [list builtIn [total row_floor(body)]]]
    checkAnswers $name [timeInTurn LIKE $name [keptContestants $runs] $::rounds] [if {$isComparable} {list built-in}]
}

proc raceLikeOnRows {prefix words isEnglish} {
    enabled eval {SELECT kmp_enable_like()}
    foreach {kind place} {rare 2 ordinary 20} {
        set word [lindex $words $place]
        raceCondition "$prefix, $kind, contains" "body LIKE [quoted %$word%]" $isEnglish
        raceCondition "$prefix, $kind, contains with ESCAPE" "body LIKE [quoted %$word%] ESCAPE '\\'" $isEnglish
    }
    foreach {kind pattern} [list "starts with" $word% "ends with" %$word "two words" %$word%[lindex $words 24]% \
                                "an underscore" %[string replace $word end-1 end-1 _]%] {
        raceCondition "$prefix, $kind" "body LIKE [quoted $pattern]" $isEnglish
    }
    raceCondition "$prefix, a new pattern on each row" "body LIKE '%' || other || '%'" $isEnglish
    enabled eval {SELECT kmp_enable_like('loose')}
    raceCondition "$prefix, contains with loose" "body LIKE [quoted %$word%]" 0
}

proc raceLike {} {
    if {![mayBeWanted LIKE]} return
    connect $::memoryDatabase
    openWith enabled $::memoryDatabase ./kmp
    openWith builtIn $::memoryDatabase ""
    set ::isText 1
    foreach name {English Russian} {
        if {![mayBeWanted "LIKE, $name"] || [string length [set text [textOf $name]]] == 0} continue
        set words [wordsByFrequency text $name]
        foreach shape {"30 B" "2 KB"} {
            if {![mayBeWanted "LIKE, $name, $shape"]} continue
            fillRows text [dict get $::shapes $shape]
            raceLikeOnRows "LIKE, $name, $shape" $words [expr {$name eq "English"}]
        }
    }
    enabled close
    builtIn close
}

proc page::like {} {
    table {Pattern "30 B rows" "2 KB rows"} [lmap {label kind} {
        "`%word%`" "*, contains"
        "`%word%`, with `loose`" "contains with loose"
        "`word%`" "starts with"
        "`%wo_d%`" "an underscore"
        "A new pattern on each row" "a new pattern*"
    } {
        list $label {*}[lmap shape {"30 B" "2 KB"} {meanRatios LIKE [list "*English, $shape, $kind"] built-in}]
    }]
}
