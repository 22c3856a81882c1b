# Real words in many scripts: the names of countries and languages, as the package iso-codes
# translates them. They are read when a test runs, so the project holds no copy of them.

# The translations in a catalogue of gettext. Its header has their number at byte 8, and at byte 16
# the place of a table with the size and the place of each. The first is no name, and is skipped.
proc readTranslations {path} {
    set channel [open $path rb]
    set bytes [try {read $channel} finally {close $channel}]
    set order [expr {[string index $bytes 0] eq "\xde" ? "i" : "I"}]
    binary scan $bytes "@8 $order @16 $order" count table
    binary scan $bytes "@$table $order[expr {2 * $count}]" entries
    lmap {size at} [lrange $entries 2 end] {
        encoding convertfrom utf-8 [string range $bytes $at [expr {$at + $size - 1}]]
    }
}

# The names in a language such as `ko`, sorted and without repeats.
proc namesIn {language} {
    set prefix [expr {[info exists ::env(ISO_CODES)] ? $::env(ISO_CODES) : "/usr"}]
    set folder $prefix/share/locale/$language/LC_MESSAGES
    set catalogues [glob -nocomplain -directory $folder iso_3166-1.mo iso_639-2.mo]
    if {$catalogues eq ""} {error "$folder has no names: install the package iso-codes"}
    lsort -unique [concat {*}[lmap path $catalogues {readTranslations $path}]]
}
