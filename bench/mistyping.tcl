# What people type into a search box, for fuzzy.tcl: four collections of rows, and the rules by which
# a search is made from a row.
#
# A *search* is what was typed and what was meant. What was meant is a list of groups of words, and a
# row is *wanted* if it has a word of each group, spelled in just that way.
# Needs: codespell iso-codes fortunes-de fortunes-ru wamerican
namespace eval mistyping {}

proc mistyping::readText {args} {
    encoding convertfrom utf-8 [readBytes {*}$args]
}

# Each of these four returns a collection as a list of titles and texts, in turn.

# The name and the one-line description of each package that apt knows.
proc mistyping::packages {} {
    set channel [open {|apt-cache dumpavail | grep -E {^(Package|Description(-en)?): }} rb]
    set fields [try {encoding convertfrom utf-8 [read $channel]} finally {close $channel}]
    set packages {}
    foreach line [split $fields \n] {
        set value [string range $line [string first " " $line]+1 end]
        if {[string match Package:* $line]} {set name $value} elseif {$line ne ""} {dict set packages $name $value}
    }
    lsort -stride 2 $packages
}

# The countries of ISO 3166 and their subdivisions.
proc mistyping::places {} {
    concat {*}[lmap part {3166-1 3166-2} {
        set json [readText [setting ISO_CODES /usr]/share/iso-codes/json/iso_$part.json]
        db eval {SELECT json_extract(value, '$.name'), '' FROM json_each($json, '$."' || $part || '"')}
    }]
}

proc mistyping::sayings {{language ru}} {
    set text [readText {*}[lsort [glob /usr/share/games/fortunes/$language/*.u8]]]
    concat {*}[lmap saying [split [string map {\r "" \n%\n \0} $text] \0] {list "" $saying}]
}

proc mistyping::germanSayings {} {
    sayings de
}

# Word -> its misspellings in codespell's dictionary. Those with several corrections are left out.
proc mistyping::readMisspellings {} {
    variable misspellings {}
    foreach line [split [readText /usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt] \n] {
        if {[regexp {^([a-z]+)->([a-z]+)$} $line -> wrong right]} {dict lappend misspellings $right $wrong}
    }
}

# A word with each regular ending, as a school grammar spells them. Not all of these exist.
proc mistyping::inflections {base} {
    switch -regexp $base {
        {[^aeiou]y$} {list [string range $base 0 end-1]ies [string range $base 0 end-1]ied ${base}ing}
        {e$} {list ${base}s ${base}d [string range $base 0 end-1]ing}
        {(s|x|z|ch|sh)$} {list ${base}es ${base}ed ${base}ing}
        {^[^aeiou]*[aeiou][^aeiouwy]$} {list ${base}s $base[string index $base end]ed $base[string index $base end]ing}
        default {list ${base}s ${base}ed ${base}ing}
    }
}

# Word -> its forms, itself among them, for the words of which the dictionary has several.
proc mistyping::readForms {} {
    variable forms {}
    foreach word [regexp -all -inline -line {^[a-z]{3,}$} [readText /usr/share/dict/american-english]] {
        dict set known $word {}
    }
    foreach base [dict keys $known] {
        set family [lmap form [list $base {*}[inflections $base]] {if {![dict exists $known $form]} continue; set form}]
        if {[llength $family] < 2} continue
        foreach form $family {dict lappend forms $form {*}$family}
    }
}

# The different words of a text that have letters only, and at least four, in the text's order.
proc mistyping::longWords {text} {
    set words {}
    foreach word [lsearch -all -inline -regexp [wordsIn $text] {^[[:alpha:]]{4,}$}] {dict set words $word {}}
    dict keys $words
}

# Each of these takes a word, and returns what is typed for it and the words that are meant by that.
# It returns nothing if it cannot change this word.

proc mistyping::rightly {word} {
    list $word [list $word]
}

proc mistyping::realTypo {word} {
    variable misspellings
    if {[dict exists $misspellings $word]} {list [randomElement [dict get $misspellings $word]] [list $word]}
}

proc mistyping::otherEnding {word} {
    variable forms
    if {![dict exists $forms $word]} return
    set family [lsort -unique [dict get $forms $word]]
    list [randomElement [lsearch -all -inline -exact -not $family $word]] $family
}

# One Russian letter is wrong, missing, extra, or swapped with the next.
proc mistyping::slippedFinger {word} {
    if {![regexp {^[а-яё]+$} $word]} return
    set at [expr {int(rand() * [string length $word])}]
    set own [string index $word $at]
    set other [format %c [expr {0x430 + int(rand() * 32)}]]
    set next [string index $word $at+1]
    set typed [string replace $word $at $at+1 [randomElement [list $other$next $next $other$own$next $next$own]]]
    if {$typed ne $word} {list $typed [list $word]}
}

# Russian vowels that sound alike without stress are confused. The texts do not mark stress, so it is
# taken to lie on ё, or else on a random vowel.
proc mistyping::wrongVowels {count word} {
    set vowels [lmap range [regexp -all -inline -indices {[аеёиоуыэюя]} $word] {lindex $range 0}]
    set stressed [expr {[string match *ё* $word] ? [string first ё $word] : [randomElement $vowels]}]
    set places [lmap at $vowels {if {$at == $stressed || [string index $word $at] ni {а о е и я}} continue; set at}]
    if {[llength $places] < $count} return
    set typed $word
    foreach at [someOf $places $count] {
        set typed [string replace $typed $at $at [dict get {а о о а е и и е я е} [string index $word $at]]]
    }
    list $typed [list $word]
}

# Some elements of a list, in its order.
proc mistyping::someOf {list count} {
    while {[llength $list] > $count} {
        set at [expr {int(rand() * [llength $list])}]
        set list [lreplace $list $at $at]
    }
    return $list
}

# Each of these makes a search from a row, or returns nothing if the row does not suit it.

# Some of the row's words, of which one is changed.
proc mistyping::byWords {count change title body} {
    set words [someOf [longWords $body] $count]
    if {[llength $words] < $count} return
    set at [expr {int(rand() * $count)}]
    lassign [{*}$change [lindex $words $at]] typed meant
    if {$typed ne ""} {list [join [lreplace $words $at $at $typed]] [lreplace $words $at $at $meant]}
}

# A name of two words is joined, a long word is split, or the signs between words are other ones.
proc mistyping::byName {title body} {
    set name [string tolower $title]
    if {![regexp {^[[:alpha:]]+([- '’][[:alpha:]]+)*$} $name]} return
    set words [wordsIn $name]
    switch [randomElement {joined split signs}] {
        joined {
            if {[llength $words] != 2} return
            set typed [join $words ""]
        }
        split {
            if {[llength $words] > 1 || [string length $name] < 8} return
            set at [expr {3 + int(rand() * ([string length $name] - 5))}]
            set typed "[string range $name 0 $at-1] [string range $name $at end]"
        }
        signs {set typed [string map {" " - - " " ' "" ’ ""} $name]}
    }
    if {$typed ne $name} {list $typed [list [join $words ""]]}
}

# A row's words are also taken all joined into one, which is how a name is meant.
proc mistyping::isWantedRow {meant text} {
    set words [wordsIn $text]
    lappend words [join $words ""]
    foreach group $meant {
        if {1 ni [lmap word $group {expr {$word in $words}}]} {return 0}
    }
    return 1
}

# Draws searches from random rows of a collection. No two mean the same, and a smaller count gives the
# first of a larger one.
proc mistyping::searches {collection maker count} {
    seedPatterns
    set drawn {}
    for {set tries 0} {[dict size $drawn] < $count} {incr tries} {
        if {$tries > 1000 * $count} {error "The collection is too small for $count searches by $maker"}
        set at [expr {2 * int(rand() * [llength $collection] / 2)}]
        lassign [{*}$maker {*}[lrange $collection $at $at+1]] typed meant
        if {$typed ne "" && ![dict exists $drawn $meant]} {dict set drawn $meant [list $typed $meant]}
    }
    dict values $drawn
}

# Each of these returns what is typed for a package's name, or nothing if the name does not suit it.

proc mistyping::withoutNumber {name} {
    if {[regexp {^([a-z]{3,})[0-9]+$} $name -> letters]} {return $letters}
}

proc mistyping::startOfName {name} {
    if {[regexp {^[a-z]{7,}$} $name]} {string range $name 0 [expr {4 + int(rand() * ([string length $name] - 5))}]}
}

proc mistyping::splitName {name} {
    if {[regexp {^([a-z]{4})([a-z]{3,})$} $name -> start rest]} {list $start $rest}
}

# Draws searches for different packages whose name is one word, and what is meant is that name. The chance
# of a package is in proportion to the number of rows that mention it.
proc mistyping::searchesForNames {packages maker count} {
    seedPatterns
    foreach {name description} $packages {
        foreach word [lsort -unique [wordsIn "$name $description"]] {incr mentions($word)}
    }
    set drawn [lmap {name _} $packages {
        if {[set typed [$maker $name]] eq ""} continue
        list [expr {log(rand()) / $mentions($name)}] $typed $name
    }]
    lmap search [lrange [lsort -index 0 -real -decreasing $drawn] 0 $count-1] {lrange $search 1 end}
}
