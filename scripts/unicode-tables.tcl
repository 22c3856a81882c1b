#!/usr/bin/env tclsh
# Prints src/text/unicode_tables.h from the Unicode Character Database.
# Usage: unicode-tables.tcl [DIRECTORY [CONFUSABLES]]
#
# DIRECTORY is by default that of Debian's unicode-data. CONFUSABLES is the data of UTS #39 as JSON,
# by default from Debian's python3-confusable-homoglyphs.

set directory [expr {$argc > 0 ? [lindex $argv 0] : "/usr/share/unicode"}]
set confusables [expr {$argc > 1 ? [lindex $argv 1] :
                       "/usr/lib/python3/dist-packages/confusable_homoglyphs/confusables.json"}]
set blockBits 6
set unspacedScripts {Han Hiragana Katakana Thai Lao Khmer Myanmar}
set unspacedCodes {Hani Hira Kana Thai Laoo Khmr Mymr}
set strokeLetters {00F8 o 0142 l 0111 d 0127 h 0131 i 00D8 O 0141 L 0110 D 0126 H}
# What normalize and loose read otherwise, beyond what the database says.
set typography {27 {2018 2019 201A 201B 2032 02BC 00B4} 22 {201C 201D 201E 201F}
                2D {2010 2011 2012 2013 2014 2015 2212}}
set looseLetters {0671 0627  0649 064A  06CC 064A  06A9 0643  0629 0647  0640 {}
                  00E6 {61 65}  0153 {6F 65}  00F0 64  00FE {74 68}  014B 6E}
# What a query reads otherwise, beyond digits, nuktas, small kana and Hangul. From 0D54 on
# they are the Malayalam chillu letters.
set queryLetters {06C1 0647  06C3 0647  06D5 0647  0901 0902  301C 7E  02BB 27  05F3 27  05F4 22  2044 2F
                  0D54 {0D2E 0D4D}  0D55 {0D2F 0D4D}  0D56 {0D34 0D4D}  0D7A {0D23 0D4D}  0D7B {0D28 0D4D}
                  0D7C {0D30 0D4D}  0D7D {0D32 0D4D}  0D7E {0D33 0D4D}  0D7F {0D15 0D4D}}
# The Hangul vowels that take two keys on a two-set keyboard.
set compoundVowels {WA {O A}  WAE {O AE}  OE {O I}  WEO {U EO}  WE {U E}  WI {U I}  YI {EU I}}
set pointedScripts {Arabic Hebrew Syriac Arab Hebr Syrc}
# The scripts in which a virama stacks two consonants into one syllable.
set stackingScripts {Devanagari Bengali Gujarati Oriya Telugu Malayalam Khmer Myanmar}
# The letters that a look-alike can stand for: the small ones of English, Russian and Greek.
set alphabets {Latin 61..7A  Cyrillic 430..44F  Greek 3B1..3C9}
# The look-alikes that people use beyond those of UTS #39. Latin letters also get their twins in the
# other two alphabets, so that "@" is read as the Cyrillic "a" too.
set commonLookalikes {
    30 6F  31 {69 6C}  33 {65 437}  34 {61 447}  35 73  36 {62 67 431}  37 74  38 62  39 67
    21 69  24 73  2B 74  40 61  7C {69 6C}  A2 63  A3 6C  A5 79  20AC 65
    62 431  6E 43F  75 438  3B5 65  3B7 6E  3C9 77  438 6E  448 77  44F 72  454 65
}

proc lines {name} {
    set channel [open [file join $::directory $name]]
    fconfigure $channel -encoding utf-8
    try {split [read $channel] \n} finally {close $channel}
}

# The fields of each data line of a file.
proc records {name} {
    lmap line [lines $name] {
        regsub {#.*} $line {} line
        if {[string trim $line] eq ""} continue
        lmap field [split $line {;}] {string trim $field}
    }
}

proc codes {hex} {
    lmap code $hex {scan $code %x}
}

proc codesInRange {range} {
    set ends [codes [string map {.. { }} $range]]
    set codes {}
    for {set code [lindex $ends 0]} {$code <= [lindex $ends end]} {incr code} {lappend codes $code}
    return $codes
}

proc readCharacters {} {
    foreach record [records UnicodeData.txt] {
        lassign $record hex name category class - mapping digit
        set range $hex
        if {[string match {*, Last>} $name]} {set range $previous..$hex}
        foreach code [codesInRange $range] {set ::category($code) $category}
        set ::name($code) $name
        set ::named($name) $code
        if {$digit ne ""} {set ::digit($code) $digit}
        if {$class} {set ::combiningClass($code) $class}
        if {$mapping ne ""} {set ::compatible($code) [codes [regsub {<.*>} $mapping {}]]}
        if {[regexp {^[0-9A-F]} $mapping]} {set ::decomposition([codes $hex]) [codes $mapping]}
        set previous $hex
    }
}

# Applies the map in a global array again and again.
proc decompose {code {map decomposition}} {
    if {![info exists ::${map}($code)]} {return $code}
    concat {*}[lmap part [set ::${map}($code)] {decompose $part $map}]
}

proc closure {map} {
    concat {*}[lmap code [lsort -integer [array names ::$map]] {list $code [decompose $code $map]}]
}

# The code points of a file's records for which `test` holds of `value`, their second field.
proc codesWhere {file test} {
    concat {*}[lmap record [records $file] {
        lassign $record range value
        if $test {codesInRange $range} else continue
    }]
}

# Letter -> the letter that noaccent leaves of it.
proc accentMap {} {
    foreach {hex letter} $::strokeLetters {dict set strokes [codes $hex] [scan $letter %c]}
    set map $strokes
    foreach code [array names ::decomposition] {
        set parts [decompose $code]
        set base [lmap part $parts {if {$part >= 0x300 && $part <= 0x36F} continue; set part}]
        if {![string match L? $::category($code)] || [llength $base] == [llength $parts]} continue
        if {[llength $base] != 1} {error "[format U+%04X $code] leaves more than one letter"}
        dict set map $code [expr {[dict exists $strokes $base] ? [dict get $strokes $base] : $base}]
    }
    return $map
}

# Character -> its full case folding.
proc caseMap {} {
    foreach record [records CaseFolding.txt] {
        lassign $record hex status folding
        if {$status in {C F}} {dict set map [codes $hex] [codes $folding]}
    }
    return $map
}

proc compatibleMap {} {
    foreach {plain hex} $::typography {
        foreach code [codes $hex] {set ::compatible($code) [codes $plain]}
    }
    closure compatible
}

# It applies to what is decomposed and without case.
proc looseMap {cases} {
    foreach {code name} [array get ::name] {
        if {[info exists ::compatible($code)]} continue
        if {[regsub {^LATIN \w+ LETTER (.+?) WITH .*$} $name {LATIN SMALL LETTER \1} plain] ||
            [regsub {^KATAKANA } $name {HIRAGANA } plain]} {
            if {[dict exists $cases $code]} {set code [dict get $cases $code]}
            if {[info exists ::named($plain)]} {set ::loose($code) [decompose $::named($plain) compatible]}
        }
    }
    foreach file {Scripts.txt ScriptExtensions.txt} {
        foreach code [codesWhere $file {1 in [lmap each $value {expr {$each in $::pointedScripts}}]}] {
            if {$::category($code) eq "Mn"} {set ::loose($code) {}}
        }
    }
    foreach code [codesWhere emoji/emoji-data.txt {$value eq "Emoji_Modifier"}] {set ::loose($code) {}}
    foreach {from to} $::looseLetters {set ::loose([codes $from]) [codes $to]}
    closure loose
}

# The jamo of one kind, CHOSEONG or JUNGSEONG, that have these names.
proc jamo {kind names} {
    lmap name $names {set "::named(HANGUL $kind $name)"}
}

# It applies to what loose has left.
proc queryMap {} {
    foreach {code digit} [array get ::digit] {
        if {$code > 0x7F} {set ::query($code) [expr {0x30 + $digit}]}
    }
    foreach {code class} [array get ::combiningClass] {
        if {$class == 7} {set ::query($code) {}}
    }
    foreach {code name} [array get ::name] {
        if {[regexp {^(?:HIRAGANA|KATAKANA) LETTER SMALL (\w+)$} $name - sound]} {
            set ::query($code) [set "::named(HIRAGANA LETTER $sound)"]
        }
    }
    # The finals of modern Korean, and the two initials to which NFKD turns compound finals that
    # stand alone. A compound is named after its parts, as in RIEUL-KIYEOK.
    foreach code [concat [codesInRange 11A8..11C2] [codes {111A 1121}]] {
        set ::query($code) [jamo CHOSEONG [split [lindex $::name($code) 2] -]]
    }
    foreach {vowel keys} $::compoundVowels {set ::query([jamo JUNGSEONG $vowel]) [jamo JUNGSEONG $keys]}
    foreach {from to} $::queryLetters {set ::query([codes $from]) [codes $to]}
    foreach code [concat [array names ::compatible] [array names ::loose]] {unset -nocomplain ::query($code)}
    closure query
}

# The pairs that compose a character although the second is no mark with a combining class, as
# {first second composed} in order. Nearly all are the two halves of a vowel.
proc vowelPairs {} {
    set pairs [lmap {code parts} [array get ::decomposition] {
        if {[llength $parts] != 2 || [info exists ::combiningClass([lindex $parts 1])]} continue
        list {*}$parts $code
    }]
    lsort -integer -index 0 [lsort -integer -index 1 $pairs]
}

# Character -> the characters that it is confusable with. UTS #39 ties each to one prototype.
proc confusableMap {} {
    set one {"(?:[^"\\]|\\u[0-9a-f]{4}|\\ud[89ab]..\\ud...)"}
    set decode {{json} {
        set units [lmap {- hex} [regexp -all -inline {\\u(....)} $json] {scan $hex %x}]
        lassign $units high low
        if {$low ne ""} {return [expr {0x10000 + ($high % 1024 << 10) + $low % 1024}]}
        expr {$high ne "" ? $high : [scan $json {"%c}]}
    }}
    set json [string map {\\u200e "" "\}\], " \n} [lindex [lines $::confusables] 0]]
    foreach entry [split $json \n] {
        if {![regexp "($one): \\\[" $entry -> key]} continue
        foreach {- other} [regexp -all -inline "\"c\": ($one)" $entry] {
            dict lappend map [apply $decode $key] [apply $decode $other]
        }
    }
    return $map
}

proc smallOf {code} {
    if {[dict exists $::cases $code] && [llength [dict get $::cases $code]] == 1} {dict get $::cases $code} else {set code}
}

# Gives a character a reading, unless both are letters of one of the alphabets: "l" is not "i".
proc addLookalike {code letter} {
    set script [valueOr ::script($code) Common]
    if {$script eq $::script($letter) && ($script ne "Latin" || $code < 0x180)} return
    # A Latin letter in another shape is stored as a capital.
    set isStyled [expr {$letter < 0x80 && [regexp {\mLATIN\M} $::name($code)]}]
    lappend ::lookalike($code) [expr {$isStyled ? $letter - 32 : $letter}]
}

# Character without case -> the letters that it can stand for in a disguised word.
proc lookalikeMap {} {
    foreach record [records Scripts.txt] {
        if {![dict exists $::alphabets [lindex $record 1]]} continue
        foreach code [codesInRange [lindex $record 0]] {set ::script($code) [lindex $record 1]}
    }
    set confusable [confusableMap]
    foreach letter [concat {*}[lmap range [dict values $::alphabets] {codesInRange $range}]] {
        if {[smallOf $letter] != $letter || [info exists ::compatible($letter)]} continue
        foreach form [list $letter [expr {$letter - 32}]] {
            if {![dict exists $confusable $form]} continue
            set alike [dict get $confusable $form]
            if {[llength $alike] == 1} {lappend alike {*}[dict get $confusable $alike]}
            foreach code $alike {
                # The digits and vowel signs of other scripts are left to those.
                if {[regexp {^[LS]} [valueOr ::category($code) C]] && ![info exists ::compatible($code)]} {
                    addLookalike [smallOf $code] $letter
                }
            }
        }
    }
    foreach {code name} [array get ::name] {
        if {[regexp {^(?:LATIN LETTER SMALL CAPITAL|NEGATIVE \w+ LATIN \w+ LETTER) (\w)$} $name -> letter]} {
            addLookalike [smallOf $code] [expr {[scan $letter %c] + 32}]
        }
    }
    foreach {hex letters} $::commonLookalikes {
        set code [codes $hex]
        foreach letter [codes $letters] {
            addLookalike $code $letter
            if {$letter >= 0x80 || [string match L? $::category($code)] || ![dict exists $confusable $letter]} continue
            foreach twin [dict get $confusable $letter] {
                if {$twin >= 0x3B1 && $twin <= 0x44F && [smallOf $twin] == $twin &&
                    ![info exists ::compatible($twin)]} {addLookalike $code $twin}
            }
        }
    }
    concat {*}[lmap code [lsort -integer [array names ::lookalike]] {
        list $code [lsort -integer -unique $::lookalike($code)]
    }]
}

# The code points of the stacking scripts that have one of these Indic syllabic categories.
proc stackingCodes {categories} {
    foreach code [codesWhere Scripts.txt {$value in $::stackingScripts}] {set stacks($code) 1}
    lmap code [codesWhere IndicSyllabicCategory.txt "\$value in {$categories}"] {
        if {[info exists stacks($code)]} {set code} else continue
    }
}

proc giveTrait {trait codes} {
    foreach code $codes {lappend ::traits($code) KMP_$trait}
}

proc readTraits {} {
    foreach code [codesWhere Scripts.txt {$value in $::unspacedScripts}] {set unspaced($code) 1}
    # Signs such as the kana length mark have no script, but only unspaced scripts use them.
    foreach code [codesWhere ScriptExtensions.txt {
        1 ni [lmap script $value {expr {$script ni $::unspacedCodes}}]
    }] {set unspaced($code) 1}
    foreach {code category} [array get ::category] {
        if {$code == 0x5F || [regexp {^[LMN]} $category] && ![info exists unspaced($code)]} {
            giveTrait IS_WORD $code
        }
        if {[string match M? $category]} {giveTrait IS_MARK $code}
        if {[string match L? $category]} {giveTrait IS_LETTER $code}
        if {[string match P? $category]} {giveTrait IS_PUNCTUATION $code}
        if {$category eq "Ll"} {giveTrait IS_SMALL $code}
        if {$category in {Lu Lt}} {giveTrait IS_CAPITAL $code}
        if {$category eq "Cf" && $code != 0x200B} {giveTrait IS_FORMAT $code}
        if {[regexp {^(P.|Z.|C[cf]|S[mck])} $category]} {giveTrait IS_SKIPPED $code}
    }
    giveTrait IS_SPACE [codesWhere PropList.txt {$value eq "White_Space"}]
    giveTrait ENDS_CLAUSE [codesWhere PropList.txt {$value eq "Terminal_Punctuation"}]
    set tags [codesInRange E0020..E007F]
    foreach code [codesWhere DerivedCoreProperties.txt {$value eq "Default_Ignorable_Code_Point"}] {
        if {$code ni $tags} {giveTrait IS_INVISIBLE $code}
    }
    giveTrait DECOMPOSES [array names ::compatible]
    giveTrait LOOSENS [array names ::loose]
    giveTrait QUERY_CHANGES [array names ::query]
    giveTrait HAS_LOOKALIKES [array names ::lookalike]
    giveTrait IS_FIRST_HALF [lsort -unique [lmap pair [vowelPairs] {lindex $pair 0}]]
    giveTrait IS_SECOND_HALF [lsort -unique [lmap pair [vowelPairs] {lindex $pair 1}]]
    foreach code [codesWhere auxiliary/GraphemeBreakProperty.txt {$value in {Extend ZWJ}}] {
        if {$code == 0x200D || [string match M? $::category($code)]} {giveTrait MAY_BE_IN_STACK $code}
    }

    foreach {role codes} [list \
        PICTURE [codesWhere emoji/emoji-data.txt {$value eq "Extended_Pictographic"}] \
        TONE [concat $tags [codesWhere emoji/emoji-data.txt {$value eq "Emoji_Modifier"}]] \
        FLAG_HALF [codesWhere PropList.txt {$value eq "Regional_Indicator"}] \
        KEY [concat 35 42 [codesInRange 30..39]] KEYCAP [codes 20E3] JOINER [codes 200D] \
        CONSONANT [stackingCodes Consonant] VIRAMA [stackingCodes {Virama Invisible_Stacker}] \
        VOWEL_AM [codes {0E33 0EB3}] LEADING_VOWEL [concat [codesInRange 0E40..0E44] [codesInRange 0EC0..0EC4]] \
        {*}[concat {*}[lmap type {L V T LV LVT} {
            list HANGUL_$type [codesWhere HangulSyllableType.txt "\$value eq {$type}"]
        }]]
    ] {
        foreach code $codes {set ::role($code) KMP_$role}
    }
}

proc valueOr {variable default} {
    if {[info exists $variable]} {set $variable} else {set default}
}

# Prints the traits up to the last plane with characters, and then those of the tags' plane.
proc printTraits {} {
    set values {{{0,0,0}}}
    set blocks {}
    foreach code [concat [codesInRange 0..323FF] [codesInRange E0000..E0FFF]] {
        set flags [join [valueOr ::traits($code) 0] |]
        set value "{$flags,[valueOr ::combiningClass($code) 0],[valueOr ::role($code) 0]}"
        if {![info exists index($value)]} {set index($value) [intern values $value]}
        lappend block $index($value)
        if {($code + 1) % (1 << $::blockBits)} continue
        lappend blockOf [intern blocks $block 65535]
        set block {}
    }
    foreach code [array names ::traits] {
        if {$code > 0x323FF && $code >> 12 != 0xE0} {error "U+[format %X $code] is beyond the table"}
    }
    puts "enum { UNICODE_END = 0x32400, UNICODE_TAGS = 0xE0000, UNICODE_TAGS_END = 0xE1000 };"
    printArray {uint16_t trait_block_of[]} $blockOf
    printArray {uint8_t trait_blocks[]} [concat {*}$blocks]
    printArray {kmp_traits trait_values[]} $values
}

# Prints a map as runs of neighbouring code points, the rank of each run's first, and by rank where
# in a pool of UTF-16 each value starts.
proc printSparseMap {name map} {
    set pool {}
    set starts {}
    foreach {code value} $map {
        if {![dict exists $map [expr {$code - 1}]]} {
            lappend runs $code
            lappend ranks [llength $starts]
        }
        lappend starts [llength $pool]
        foreach part $value {
            if {$part > 0xFFFF} {lappend pool [expr {0xD7C0 + ($part >> 10)}]}
            lappend pool [expr {$part > 0xFFFF ? 0xDC00 + $part % 1024 : $part}]
        }
    }
    printArray "uint32_t ${name}_runs\[\]" $runs
    printArray "uint16_t ${name}_ranks\[\]" $ranks
    printArray "uint16_t ${name}_starts\[\]" [lappend starts [llength $pool]]
    printArray "uint16_t ${name}_pool\[\]" $pool
}

proc printArray {declaration values} {
    puts "static const $declaration = \{"
    set line ""
    foreach value $values {
        if {[string length "$line$value,"] > 100} {
            puts $line
            set line ""
        }
        append line $value,
    }
    puts "$line\n\};"
}

# The index of a value in a list, which gains it if it is new.
proc intern {listName value {most 255}} {
    upvar $listName list
    if {$value ni $list} {lappend list $value}
    set index [lsearch -exact $list $value]
    if {$index > $most} {error "$listName has outgrown its indexes"}
    return $index
}

# Prints a map as two levels of indexes into its distinct values, 0 for a code without one.
proc printMap {name map declaration none valueOf} {
    set values [list $none]
    set blocks {}
    set last [tcl::mathfunc::max {*}[dict keys $map]]
    for {set first 0} {$first <= $last} {incr first [expr {1 << $::blockBits}]} {
        set block {}
        for {set code $first} {$code < $first + (1 << $::blockBits)} {incr code} {
            set value $none
            if {[dict exists $map $code]} {set value [apply $valueOf $code [dict get $map $code]]}
            lappend block [intern values $value]
        }
        lappend blockOf [intern blocks $block]
    }
    printArray "uint8_t ${name}_block_of\[\]" $blockOf
    printArray "uint8_t ${name}_blocks\[\]" [concat {*}$blocks]
    printArray $declaration $values
    set sources [lmap code [lsort -integer [dict keys $map]] {
        list [lindex [dict get $map $code] 0] $code
    }]
    printArray "uint32_t ${name}_sources\[\]" \
        [lmap source [lsort -integer -index 0 $sources] {lindex $source 1}]
}

readCharacters
set cases [caseMap]
regexp {\d+\.\d+\.\d+} [lindex [lines CaseFolding.txt] 0] version

puts "/* Generated by scripts/unicode-tables.tcl: do not edit.
 *
 * Derived from the Unicode Character Database $version and the confusables of UTS #39, Copyright
 * Unicode, Inc., and modified by packing them into these tables. LICENSE.unicode holds the
 * permission notice.
 *
 * A map's value for code point c is values\[blocks\[block_of\[c / 64\] * 64 + c % 64\]\]. Its sources
 * are the code points that it changes, in order of the first code point that they become. */
#define UNICODE_VERSION \"$version\"
#define UNICODE_BLOCK [expr {1 << $blockBits}]
/* clang-format off */"
puts "/* What to add to the code point, then up to two more code points. */"
printMap case $cases {int32_t case_values[][3]} {{0,0,0}} {{code folding} {
    lassign [concat $folding 0 0] first second third
    return "{[expr {$first - $code}],$second,$third}"
}}
puts "/* The letter without its accents. */"
printMap accent [accentMap] {uint16_t accent_values[]} 0 {{code base} {set base}}
puts "/* The full compatibility decomposition, but for Hangul, with plain quotes and dashes. */"
printSparseMap compatible [compatibleMap]
puts "/* What loose makes of a code point that is decomposed and has lost its case and accents. */"
printSparseMap loose [looseMap $cases]
puts "/* What a query makes of a code point that loose has left. */"
printSparseMap query [queryMap]
puts "/* The letters that a character without case looks like. */"
set lookalikes [lookalikeMap]
printSparseMap lookalike $lookalikes
puts "enum { UNICODE_MOST_LOOKALIKES = [tcl::mathfunc::max {*}[lmap letters [dict values $lookalikes] {llength $letters}]] };"
puts "/* Two halves of a vowel and the character that they compose, in order of the first half. */"
printArray {uint32_t vowel_pairs[][3]} [lmap pair [vowelPairs] {string cat \{ [join $pair ,] \}}]
readTraits
printTraits
puts "/* clang-format on */"
