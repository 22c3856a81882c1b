# Makes texts and queries that differ as people's typing does: by typos, endings, signs and spaces.
source -encoding utf-8 $root/tests/search/random.tcl

# The letters of each alphabet. No two fold alike, and none folds to several.
set alphabets {
    abcdefghiklmnoprstuvy абвгдежзиклмнопрстуя αβγδεζηθικλμνξοπρτυω աբգդեզէըթժիլխծկհ აბგდევზთიკლმნოპრ
    אבגדהוזחטילמנסעפ بتثجحخدذرزسشصضطع
}

proc randomWord {letters length} {
    join [lmap _ [lrepeat $length {}] {anyOf [split $letters ""]}] ""
}

# A word whose letters all differ, and the rest of the alphabet.
proc distinctWord {letters length} {
    set word ""
    while {[string length $word] < $length} {
        append word [set letter [randomWord $letters 1]]
        set letters [string map [list $letter ""] $letters]
    }
    list $word $letters
}

# The word with one letter wrong, missing, extra or swapped with the next. A new letter is one of these.
proc withTypo {word letters {at ""}} {
    if {$at eq ""} {set at [randomBelow [string length $word]]}
    lassign [list [string index $word $at] [string index $word $at+1] [randomWord $letters 1]] own next other
    string replace $word $at $at+1 [anyOf [list $other$next $next $other$own$next $next$own]]
}

proc withInside {word piece} {
    set at [expr {1 + [randomBelow [expr {[string length $word] - 1}]]}]
    string cat [string range $word 0 $at-1] $piece [string range $word $at end]
}

proc withEnding {word} {
    set last [string index $word end]
    append word [anyOf [list s es ed ing y ies ied e ${last}ing ${last}ed]]
}

# The word as it is, or changed in one way, or now and then in several.
proc respelled {word letters} {
    switch [randomBelow 16] {
        0 - 1 - 2 {withTypo $word $letters}
        3 {withTypo [withTypo $word $letters] $letters}
        4 - 5 {withEnding $word}
        6 {withInside $word [anyOf {- - ' ’ . / _ & + -- ", "}]}
        7 {withInside $word [anyOf {" " " " "  " \n " - "}]}
        8 {string range $word 0 [randomBelow [string length $word]]}
        9 {string cat $word [randomWord $letters [expr {1 + [randomBelow 4]}]]}
        10 {anyOf [list [string totitle $word] [string toupper $word] [string totitle $word [randomBelow 6] end]]}
        11 {withInside $word [anyOf {\u0301 \u00AD 1 ß é ﬁ 人 한 \u093F}]}
        12 {respelled [respelled $word $letters] $letters}
        default {set word}
    }
}

# Three words from a few letters of one alphabet, half of the time the Latin one, and then those letters.
proc randomVocabulary {} {
    set alphabet [anyOf [list [lindex $::alphabets 0] [anyOf $::alphabets]]]
    set letters [lindex [distinctWord $alphabet [anyOf {2 3 5 12}]] 0]
    list [lmap _ {1 2 3} {randomWord $letters [anyOf {1 2 3 3 4 4 5 5 6 7 8 9 12}]}] $letters
}

proc slippedText {vocabulary} {
    lassign $vocabulary words letters
    set text ""
    foreach _ [lrepeat [anyOf {1 2 3 5 12}] {}] {
        append text [respelled [anyOf $words] $letters] [anyOf {" " " " " " " " "" - ", " . " -" " 7 "}]
    }
    string trimright $text
}

proc slippedQuery {vocabulary} {
    lassign $vocabulary words letters
    set typed ""
    foreach _ [lrepeat [anyOf {1 1 2 2 3}] {}] {
        set shape [anyOf [concat [lrepeat 14 %s] {{"%s"} {"%s} -%s {-"%s"} (%s) %s++ .%s}]]
        append typed [format $shape [respelled [anyOf $words] $letters]] [anyOf {" " " " " " " " " " "" - " OR "}]
    }
    string trimright $typed
}
