#!/usr/bin/env tclsh
# Prints src/text/unicode_tables.h from the Unicode Character Database.
# Usage: unicode-tables.tcl [DIRECTORY], by default that of Debian's unicode-data.

set directory [expr {$argc > 0 ? [lindex $argv 0] : "/usr/share/unicode"}]
set blockBits 6
set unspacedScripts {Han Hiragana Katakana Thai Lao Khmer Myanmar}
set unspacedCodes {Hani Hira Kana Thai Laoo Khmr Mymr}
set strokeLetters {00F8 o 0142 l 0111 d 0127 h 0131 i 00D8 O 0141 L 0110 D 0126 H}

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
        lassign $record hex name category - - mapping
        set range $hex
        if {[string match {*, Last>} $name]} {set range $previous..$hex}
        foreach code [codesInRange $range] {set ::category($code) [string index $category 0]}
        if {[regexp {^[0-9A-F]} $mapping]} {set ::decomposition([codes $hex]) [codes $mapping]}
        set previous $hex
    }
}

proc decompose {code} {
    if {![info exists ::decomposition($code)]} {return $code}
    concat {*}[lmap part $::decomposition($code) {decompose $part}]
}

# Letter -> the letter that noaccent leaves of it.
proc accentMap {} {
    foreach {hex letter} $::strokeLetters {dict set strokes [codes $hex] [scan $letter %c]}
    set map $strokes
    foreach code [array names ::decomposition] {
        set parts [decompose $code]
        set base [lmap part $parts {if {$part >= 0x300 && $part <= 0x36F} continue; set part}]
        if {$::category($code) ne "L" || [llength $base] == [llength $parts]} continue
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

# The code points at which being a word character begins or ends.
proc wordEdges {} {
    foreach record [records Scripts.txt] {
        lassign $record range script
        if {$script ni $::unspacedScripts} continue
        foreach code [codesInRange $range] {set unspaced($code) 1}
    }
    # Signs such as the kana length mark have no script, but only unspaced scripts use them.
    foreach record [records ScriptExtensions.txt] {
        lassign $record range scripts
        if {1 in [lmap script $scripts {expr {$script ni $::unspacedCodes}}]} continue
        foreach code [codesInRange $range] {set unspaced($code) 1}
    }
    set inside 0
    for {set code 0} {$code < 0x110000} {incr code} {
        set word [expr {$code == 0x5F || ([info exists ::category($code)] &&
            $::category($code) in {L M N} && ![info exists unspaced($code)])}]
        if {$word != $inside} {lappend edges $code}
        set inside $word
    }
    return $edges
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
proc intern {listName value} {
    upvar $listName list
    if {$value ni $list} {lappend list $value}
    set index [lsearch -exact $list $value]
    if {$index > 255} {error "$listName has outgrown one-byte indexes"}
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
regexp {\d+\.\d+\.\d+} [lindex [lines CaseFolding.txt] 0] version

puts "/* Generated by scripts/unicode-tables.tcl: do not edit.
 *
 * Derived from the Unicode Character Database $version, Copyright Unicode, Inc., and modified by
 * packing it into these tables. LICENSE.unicode holds the permission notice.
 *
 * A map's value for code point c is values\[blocks\[block_of\[c / 64\] * 64 + c % 64\]\]. Its sources
 * are the code points that it changes, in order of the first code point that they become. */
#define UNICODE_VERSION \"$version\"
#define UNICODE_BLOCK [expr {1 << $blockBits}]
/* clang-format off */"
puts "/* What to add to the code point, then up to two more code points. */"
printMap case [caseMap] {int32_t case_values[][3]} {{0,0,0}} {{code folding} {
    lassign [concat $folding 0 0] first second third
    return "{[expr {$first - $code}],$second,$third}"
}}
puts "/* The letter without its accents. */"
printMap accent [accentMap] {uint16_t accent_values[]} 0 {{code base} {set base}}
puts "/* Word characters run from each even entry up to the next entry. */"
printArray {uint32_t word_edges[]} [wordEdges]
puts "/* clang-format on */"
