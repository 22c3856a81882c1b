# What record.tcl asks of the first form of 0.1.0, which is commit 042acd5.

# Letters as UTF-8 in hex, in families that fold into one another. The last is partly invalid.
set families {
    {61 62 61 20 5f 31} {73 53 c39f c5bf 74 20} {65 c3a9 c389 cc81 c581 6c 20 2d}
    {d0b2 d092 d191 d095 d0b5 2c} {e4baba e697a5 e383bc 61 41 f09f9880} {69 49 c4b0 c4b1 efac81 66 e284aa 6b}
    {ceb1 ceb9 e1beb3 cd85 ce90 cf82 cea3} {61 41 80 c3 ff 00 c3a9 2e} {61 62 c2ad 20 e29da4 efb88f}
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

foreach {name more optionSets columns} $functions {
    addCalls $name $more $optionSets [expr {$columns eq "" ? "" : "$columns hex(kmp_pattern)"}] onePattern
    addCalls ${name}_any $more $optionSets \
        [expr {$columns eq "" ? "" : "$columns hex(keyword) typeof(kmp_keywords)"}] keywordList
}
addCalls replace_map {} $matching {} keywordList
addCalls split {} $matching [list part hex(value) typeof(value) position hex(kmp_separator) {*}$hidden] onePattern
addCalls period {} {exact {}} {} ""
addCalls count_aba {{1 2 3}} {} {} ""
addCalls prefixes {} {} {length border next nextval period longest_period typeof(kmp_text)} ""
lappend calls {SELECT typeof(kmp_version()), json_extract(kmp_info(), '$.limits.keywords') >= 10000000} \
    {SELECT keyword FROM kmp_matches_any('1.5 100.0 0.3 0 1.0e+20', '[1.50, 1e2, 0.30000000000000004, -0, 1e20]')}

record answers.tsv $calls

createDatabase written.db
db eval {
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
