# Real text from Debian's packages, read when a test runs, so the project holds no copy of it.
#
# Each reader returns a list of rows, or fails if its package is missing. A row is bytes of UTF-8,
# because Tcl 8.6 has forms of its own for some characters. Bind one as CAST(@row AS TEXT).
source -encoding utf-8 $root/tests/kit/words.tcl

proc readBytes {path} {
    set channel [open $path rb]
    try {read $channel} finally {close $channel}
}

proc paragraphsOf {bytes} {
    lsearch -all -inline -regexp [split [string map {\n\n \0} $bytes] \0] {[^ \t\r\n]}
}

proc paragraphsIn {args} {
    concat {*}[lmap path [lsort [glob {*}$args]] {paragraphsOf [readBytes $path]}]
}

proc fortunes {name} {
    split [string map {\n%\n \0} [readBytes /usr/share/games/fortunes/$name]] \0
}

# The messages of the library GLib, in a language such as `ar`.
proc messages {language} {
    lmap message [readTranslations /usr/share/locale/$language/LC_MESSAGES/glib20.mo] {
        encoding convertto utf-8 [lindex [split $message \0] 0]
    }
}

# A manual page as a terminal shows it.
proc manualPage {name} {
    set channel [open "|gzip -dc /usr/share/man/$name.gz | groff -Dutf8 -t -man -Tutf8 -P-cbou 2>/dev/null" rb]
    try {read $channel} finally {close $channel}
}

proc manualParagraphs {args} {
    concat {*}[lmap name $args {paragraphsOf [manualPage $name]}]
}
