# Records what a release answers and stores, for promises.test to hold later ones to.
# Usage: tclsh record.tcl LIBRARY DIRECTORY, which gets answers.tsv and written.db.
package require sqlite3
encoding system utf-8
lassign $argv library directory

set state 20260101
proc pick {choices} {
    set ::state [expr {($::state * 1103515245 + 12345) % 2147483648}]
    lindex $choices [expr {($::state >> 12) % [llength $choices]}]
}

# Letters as UTF-8 in hex, in families that fold into one another. The last is partly invalid.
set families {
    {61 62 61 20 5f 31} {73 53 c39f c5bf 74 20} {65 c3a9 c389 cc81 c581 6c 20 2d}
    {d0b2 d092 d191 d095 d0b5 2c} {e4baba e697a5 e383bc 61 41 f09f9880} {69 49 c4b0 c4b1 efac81 66 e284aa 6b}
    {ceb1 ceb9 e1beb3 cd85 ce90 cf82 cea3} {61 41 80 c3 ff 00 c3a9 2e} {61 62 c2ad 20 e29da4 efb88f}
}
proc letters {count} {
    join [lmap _ [lrepeat $count 0] {pick $::family}] ""
}
proc asText {hex} {
    return "CAST(x'$hex' AS TEXT)"
}
proc keyword {} {
    letters [pick {1 1 2 2 3}]
}

proc keywordList {} {
    set pairs [lmap i [lrange {1 2 3 4} 0 [pick {0 1 3}]] {list [asText [keyword]] $i}]
    pick [list "json_array([join [lmap pair $pairs {lindex $pair 0}] ,])" \
        "json_object([join [concat {*}[lmap pair $pairs {list [lindex $pair 0] [lindex $pair 1]}]] ,])" \
        "(SELECT kmp_set(column1) FROM (VALUES ([join [lmap pair $pairs {lindex $pair 0}] ),(])))" \
        "(SELECT kmp_set(column1, column2) FROM (VALUES ([join [lmap pair $pairs {join $pair ,}] ),(])))"]
}

set folds {"" nocase noaccent "nocase,noaccent"}
set matching [concat $folds [lmap fold $folds {string cat $fold " word"}]]
set sweeping [concat $matching {*}[lmap word {overlap nooverlap} {lmap set $matching {list {*}$set $word}}]]
set hidden {typeof(kmp_text) quote(kmp_options)}
set rows [list position length hex(matched) typeof(matched) occurrence {*}$hidden]
# Name, further arguments (each a list of choices), options, and for a table its columns.
set functions [list \
    find {} $matching {}  find {{1 2 5 -1 -3 0}} $matching {}  find {{1 -1 3 -4} {1 2 3}} $matching {} \
    contains {} $matching {}  count {} $sweeping {}  censor {} $folds {} \
    replace {{'' '-' x'00' 7}} $matching {}  mask {{'*' '' '<>'}} $sweeping {} \
    highlight {{'<' ''} {'>' 1}} $sweeping {}  matches {} $sweeping $rows]

proc addCalls {name more optionSets columns second} {
    for {set i 0} {$i < 60} {incr i} {
        set ::family [pick $::families]
        set hex [letters [pick {0 3 6 9 14 14 25 50}]]
        set arguments [list [pick [list [asText $hex] [asText $hex] [asText $hex] x'$hex']]]
        if {$second ne ""} {lappend arguments [eval $second]}
        lappend arguments {*}[lmap choices $more {pick $choices}]
        if {$optionSets ne "" && $i % 4} {lappend arguments '[pick $optionSets]'}
        if {$i == 59} {lset arguments [pick [lsearch -all $arguments *]] NULL}
        set call "kmp_${name}([join $arguments ,])"
        lappend ::calls [expr {$columns eq "" ? "SELECT typeof(r), hex(r) FROM (SELECT $call AS r)"
                                              : "SELECT [join $columns ,] FROM $call LIMIT 4"}]
    }
}

set string {pick [list [asText [keyword]] [asText [keyword]] x'[keyword]' [pick [list '' 1 [asText [keyword]]]]]}
foreach {name more optionSets columns} $functions {
    addCalls $name $more $optionSets [expr {$columns eq "" ? "" : "$columns hex(kmp_pattern)"}] $string
    addCalls ${name}_any $more $optionSets \
        [expr {$columns eq "" ? "" : "$columns hex(keyword) typeof(kmp_keywords)"}] keywordList
}
addCalls replace_map {} $matching {} keywordList
addCalls split {} $matching [list part hex(value) typeof(value) position hex(kmp_separator) {*}$hidden] $string
addCalls period {} {exact {}} {} ""
addCalls count_aba {{1 2 3}} {} {} ""
addCalls prefixes {} {} {length border next nextval period longest_period typeof(kmp_text)} ""
lappend calls {SELECT typeof(kmp_version()), json_extract(kmp_info(), '$.limits.keywords') >= 10000000} \
    {SELECT keyword FROM kmp_matches_any('1.5 100.0 0.3 0 1.0e+20', '[1.50, 1e2, 0.30000000000000004, -0, 1e20]')}

proc connect {path} {
    sqlite3 db $path
    db enable_load_extension 1
    db eval {SELECT load_extension($::library)}
}

connect :memory:
set channel [open $directory/answers.tsv w]
foreach sql $calls {
    if {[catch {db eval $sql} answer]} {set answer error}
    puts $channel $sql\t$answer
}
close $channel

file delete $directory/written.db
connect $directory/written.db
db eval {
    PRAGMA page_size = 512;
    CREATE TABLE notes(id INTEGER PRIMARY KEY, body,
        hits AS (kmp_count(body, 'ss', 'nocase overlap')) STORED,
        masked AS (kmp_mask_any(body, '["e", "ве", 1]', '*', 'nocase noaccent')) STORED,
        mapped AS (kmp_replace_map(body, '{"a": "b", "人": ""}', 'word')) STORED,
        censored AS (kmp_censor(body, 'ab')) STORED, period AS (kmp_period(body)) STORED);
    CREATE INDEX by_last ON notes(kmp_find(body, 'a', -1, 'nocase'));
    CREATE INDEX by_marks ON notes(kmp_highlight(body, 'i', '<', '>', 'noaccent nocase'));
    CREATE INDEX with_keyword ON notes(id) WHERE kmp_contains_any(body, '["st", "ι"]', 'nocase');
}
for {set i 0} {$i < 64} {incr i} {
    set family [pick [lrange $families 0 end-1]]
    db eval "INSERT INTO notes(body) VALUES ([asText [letters [pick {3 8 14}]]])"
}
db eval VACUUM
