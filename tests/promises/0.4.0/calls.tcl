# What record.tcl asks of 0.4.0: smart, question, columns, weights, synonyms, the word filter's three
# options, and an index of format 4.

proc textOf {text} {
    asText [binary encode hex [encoding convertto utf-8 $text]]
}

# A later release may forgive or catch more. So only what is found is recorded, with a few calls that
# the rules promise never to find.
connect :memory:
set calls {}
proc addIfFound {name text pattern options} {
    set sql "SELECT r FROM (SELECT kmp_${name}([textOf $text],$pattern,'$options') AS r)"
    if {[db onecolumn $sql] && $sql ni $::calls} {lappend ::calls $sql}
}

foreach word {
    calendar library garden window terminal money boiler service kitchen holiday invoice printer weather station machine
    Straße kleinen café молоко привет книгами öğrenci μουσική
} {
    for {set at 0} {$at < [string length $word]} {incr at} {
        set letter [string index $word $at]
        foreach typo [list "" x $letter$letter] {
            addIfFound contains "a $word here" '[string replace $word $at $at $typo]' smart
        }
        addIfFound contains "a $word here" "'here AND [string range $word 0 $at]'" smart
        foreach disguised [list $word [string replace $word $at $at *]] {
            foreach ending {s ing} {addIfFound contains_any "the $disguised$ending" "'\[\"$word\"\]'" {disguised endings}}
            addIfFound contains_any "my_${disguised}_2" "'\[\"$word\"\]'" {disguised names}
        }
        addIfFound contains_any "a super${word}y" "'\[\"*[string range $word $at end]*\"\]'" {disguised wildcards}
    }
    addIfFound contains "a $word here" "'Where is the $word of ours?'" question
    addIfFound contains "a $word here" "kmp_add_synonyms('thing', '\[\"thing, $word\"\]')" smart
    addIfFound contains "a $word here" "kmp_add_synonyms('Which thing?', '\[\"thing, $word\"\]')" question
}
foreach {text typed} {книгу книга   kleiner kleinen   الكتاب كتاب   כלב הכלב   boxes box   Wi-Fi wifi} {
    foreach options {smart question} {addIfFound contains $text '$typed' $options}
}
lappend calls {SELECT kmp_contains('what is it', 'What is a boiler?', 'question'), kmp_contains('tea', '?', 'question')} \
    {SELECT kmp_contains('tea with milk', 'tea -milk', 'smart'), kmp_contains('null', 'NOT NULL', 'smart')} \
    {SELECT kmp_contains_any('butter', '["butt"]', 'disguised endings'), kmp_contains_any('Scamper', '["scam"]', 'disguised names')} \
    {SELECT kmp_is_guess FROM kmp_matches_any('a scam, a s**m', '["scam", "spam"]', 'disguised')}

# Each of these calls makes an index of its own.
foreach search {
    {SELECT id FROM i('photo', 'smart') ORDER BY id}
    {SELECT id FROM i('calnedar', 'smart')}
    {SELECT id FROM i('a:tea', 'smart')}
    {SELECT id FROM i('tea -a:tea', 'smart')}
    {SELECT id FROM i('tea', 'smart a=9 b=0.1') ORDER BY kmp_score DESC}
    {SELECT id FROM i('tea', 'query a=0.1 b=9') ORDER BY kmp_score DESC}
    {SELECT id FROM i('tea', 'smart c=2')}
    {SELECT id FROM i('Where is my photo of the calendar?', 'question') ORDER BY kmp_score DESC}
    {SELECT kmp_highlight(a, kmp_terms, '<', '>', 'smart') FROM i('calnedar', 'smart')}
    {SELECT id FROM i(kmp_add_synonyms('picture', '["picture, photo"]'), 'smart')}
} {
    lappend calls "DROP TABLE IF EXISTS i; DROP TABLE IF EXISTS t; CREATE TABLE t(id INTEGER PRIMARY KEY, a, b);\
        INSERT INTO t VALUES (1, 'box', 'tea'), (2, 'tea', 'box'), (3, 'calendar', 'photo'), (4, 'protocol', 'calendars');\
        CREATE VIRTUAL TABLE i USING kmp_index(t, a, b); $search; DROP TABLE i; DROP TABLE t"
}
record answers.tsv $calls

createDatabase written.db
db eval {
    CREATE TABLE notes(id INTEGER PRIMARY KEY, body, marked AS (kmp_highlight(body, '东京，天气', '<b>', '</b>', 'query')) STORED);
    CREATE INDEX with_both ON notes(id) WHERE kmp_contains(body, '东京、天气', 'query');
}
set family {东京 天气 ， 的 " "}
for {set i 0} {$i < 64} {incr i} {db eval "INSERT INTO notes(body) VALUES ([textOf [letters [pick {3 8}]]])"}

# The index is over the rows that 0.3.0 indexed. The last row is pending.
set earlier $directory/../0.3.0/written.db
db eval {
    ATTACH $earlier AS earlier;
    CREATE TABLE main.pages(id INTEGER PRIMARY KEY, title TEXT, body TEXT);
    INSERT INTO main.pages SELECT * FROM earlier.pages WHERE id < 1000;
    DETACH earlier;
    CREATE VIRTUAL TABLE pages_index USING kmp_index(pages, title, body);
    INSERT INTO pages VALUES (1000, NULL, 'a pending TCPServer');
    VACUUM
}
