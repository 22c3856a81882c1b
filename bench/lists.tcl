# The cases of keyword lists, beside Hyperscan. They search the table `rows` for the table `words`.

# Spells the table `words` as kmp and Hyperscan take a list. Both keep such a list compiled from one
# round to the next, so the best time holds no compiling, however small the table of rows is.
proc spellLists {} {
    lassign [db eval {SELECT json_group_array(word), group_concat(word, char(10)) FROM words}] ::json ::lines
}

proc fillWordsWith {words} {
    db eval {DROP TABLE IF EXISTS words; CREATE TABLE words(word)}
    db transaction {
        foreach word $words {db eval {INSERT INTO words VALUES ($word)}}
    }
    spellLists
}

# That many words of the spelling dictionary, evenly spaced, or none if it is not installed.
proc dictionaryWords {count} {
    if {[catch {readBytes /usr/share/dict/american-english} bytes]} {
        lappend ::skipped "the word list"
        return
    }
    set all [split [string trim [encoding convertfrom utf-8 $bytes]] \n]
    for {set i 0} {$i < $count} {incr i} {
        lappend words [lindex $all [expr {(2 * $i + 1) * [llength $all] / (2 * $count)}]]
    }
    return $words
}

proc raceKeywords {prefix} {
    foreach count {10 100 1000 15000} {
        if {[set words [dictionaryWords $count]] eq ""} return
        fillWordsWith $words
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

# A list of 100 words beside longer ones. None ever matches, so what is left is the cost of having it.
proc raceListSizes {prefix} {
    if {[set words [dictionaryWords 100000]] eq ""} return
    fillWordsWith $words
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

# Caseless Hyperscan folds only ASCII and knows no words, so the answers are not compared.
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
