# What record.tcl asks of the second form of 0.1.0, which is commit 25d8f36 and has kmp_index: the
# functions and options that the first form lacked.

proc inHex {letters} {
    lmap letter $letters {binary encode hex [encoding convertto utf-8 $letter]}
}

# Letters in families that fold into one another. Those in hex are emoji, and invalid UTF-8.
set families [lmap letters {
    {a b a " " . - & < ' A} {s S ß ſ ﬆ t " " \u00A0 ’ '} {e é É \u0301 \u0323 ệ œ Ł l \u00AD " "}
    {в В ё Е е \u0308 , " "} {か が \u3099 カ ｶ ﾞ 人 ， Ａ a} {\u1112 \u1161 \u11AB 하 한 ㅎ " "}
    {ي ی \u064E \u0640 ة ه ل " " ۱ 1}
} {inHex $letters}]
lappend families {f09f91a9 f09f9a80 e2808d f09f8fbe efb88f e29da4 f09f87ba f09f87b8 61 20}
set unaffectedFamilies $families
lappend families {61 41 80 c3 ff 00 c3a9 2e 3e} [inHex {क त \u093F \u094D \u093E " "}] \
    [inHex {ส ม \u0E31 เ ำ " "}] [inHex {ক \u09C7 \u09BE \u09CB " "}]

set folds {normalize "normalize nocase" "normalize,noaccent" loose loose nopunct "nocase nopunct" "loose nopunct"}
set matching [concat $folds {wordstart "nocase wordstart" "loose wordstart" "loose word" "normalize word" "nopunct word"}]
set sweeping [concat $matching {"loose overlap" "loose nooverlap" "nopunct overlap" "wordstart nooverlap"}]
set marking [concat $sweeping {html "nocase html" "loose wordstart html"}]
set rows {position length hex(matched) occurrence}

proc listWithExceptions {} {
    return "kmp_except([keywordList],[keywordList])"
}
proc anyList {} {
    [pick {keywordList keywordList listWithExceptions}]
}

# Name, further arguments (each a list of choices), options, and for a table its columns.
foreach {name more optionSets columns} [list \
    find {{1 -1 3} {1 2}} $matching {}  contains {} $matching {}  count {} $sweeping {} \
    replace {{'' '-'}} $matching {}  mask {{'*' '<>'}} $sweeping {}  highlight {'<' {'>' 1}} $marking {} \
    snippet {'<' '>' {'~' ''} {1 3 6 12 30}} $marking {}  matches {} $sweeping $rows] {
    addCalls $name $more $optionSets $columns onePattern
    addCalls ${name}_any $more $optionSets [expr {$columns eq "" ? "" : "$columns hex(keyword)"}] anyList
}
addCalls contains_all {} $matching {} anyList
addCalls replace_map {} $matching {} anyList
addCalls split {} $matching {part hex(value) position} onePattern
addCalls censor_any {} {nocase} {} anyList
addCalls fold [list [lmap fold [concat $folds {"" nocase noaccent word}] {string cat '$fold'}]] {} {} ""
foreach families [list [list [inHex {a b é " " \t \r \n \n \u00A0 \uFEFF}] {61 62 0a 0a 20 ff 00}]] {
    addCalls lines {} {} {line hex(value) typeof(kmp_content)} ""
}
lappend calls {SELECT * FROM kmp_lines(x'fffe61000d000a00e900')} {SELECT * FROM kmp_lines(x'feff0061000a4e0a')} \
    {SELECT kmp_mask_any('cat', x'fffe5b0022006300610022005d00', '*')} \
    {SELECT kmp_snippet('one two three key four five six', 'KEY', '[', ']', '...', 16, 'loose word')}

# The word filter on a table, which left the later rows as they were.
foreach call {
    {kmp_mask_any(column1, LIST, '*', 'word')} {kmp_replace_any(column1, LIST, '-', 'word')}
    {kmp_highlight_any(column1, LIST, '<', '>', 'word')} {kmp_censor_any(column1, LIST, '')}
} {
    set call [string map {LIST {'["cat","a very long phrase"]'}} $call]
    lappend calls "WITH RECURSIVE n(i, column1) AS (VALUES (1, 'a cat') UNION ALL SELECT i + 1, column1\
                   FROM n WHERE i < 600) SELECT DISTINCT $call FROM n"
}
# A snippet for a list, which could be too long, or miss the stretch with the most keywords.
lappend calls {SELECT kmp_snippet_any('a b' || char(769) || ' . . b a', '["a","b"]', '<', '>', '~', 3)} \
    {SELECT kmp_snippet_any('cat dog New York City Hall is here', '["cat","dog","New York City Hall","York","City"]', '<', '>', '~', 21)}
record answers.tsv $calls

createDatabase written.db
db eval {
    CREATE TABLE notes(id INTEGER PRIMARY KEY, body,
        folded AS (kmp_fold(body, 'loose nopunct')) STORED, plain AS (kmp_fold(body, 'normalize')) STORED,
        masked AS (kmp_mask_any(body, kmp_except('["e", "ве", "か", "ه"]', '["el"]'), '*', 'loose')) STORED,
        marked AS (kmp_highlight(body, 'a', '<b>', '</b>', 'nocase wordstart html')) STORED,
        shown AS (kmp_snippet(body, 's', '<', '>', '~', 6, 'loose')) STORED);
    CREATE INDEX by_key ON notes(kmp_fold(body, 'loose'));
    CREATE INDEX by_count ON notes(kmp_count(body, 'ss', 'loose nopunct'));
    CREATE INDEX with_both ON notes(id) WHERE kmp_contains_all(body, '["s", "t"]', 'loose');
    CREATE VIRTUAL TABLE notes_index USING kmp_index(notes, body);
}
for {set i 0} {$i < 64} {incr i} {
    set family [pick $unaffectedFamilies]
    db eval "INSERT INTO notes(body) VALUES ([asText [letters [pick {3 8 14}]]])"
    if {$i == 50} {db eval {INSERT INTO notes_index(notes_index) VALUES ('refresh')}}
}
db eval VACUUM

# Results that have been corrected since, in a stored column and in an index.
createDatabase outdated.db
db eval {
    CREATE TABLE notes(body, masked AS (kmp_mask_any(body, '["क", "สม"]', '*', 'loose')) STORED);
    CREATE INDEX by_marks ON notes(kmp_highlight(body, 'क', '[', ']', 'loose'));
    INSERT INTO notes VALUES ('किताब'), ('สมัย'), ('plain');
    VACUUM
}
