# What record.tcl asks of 0.3.0, which is commit 90c3ef2: signs in queries, fuzzy, disguised, LIKE,
# the orders of kmp_score, and an index of format 3.

proc inHex {text} {
    binary encode hex [encoding convertto utf-8 $text]
}
proc quotedText {text} {
    return '[string map {' ''} $text]'
}

# Queries with the signs that are dropped around a term, and with exclusions that a text may lift.
set families [lmap letters {
    {a b a A B " " " " - -} {a b " " " " - ( ) ` * ? !} {A B A b a " " _} {ه ی ؟ " " -} {e é É l ' " " " "}
} {lmap letter $letters {inHex $letter}}]

# SQL for a query of up to three parts. In each form, @ stands for a random keyword.
proc query {} {
    set parts [lmap _ [lrepeat [pick {1 1 2 2 3}] 0] {pick {@ @ @ -@ -@ {-"@"} @() `@` '@' *@ +@ 「@」 (-@) ? {@ OR @}}}]
    asText [join [lmap character [split [join $parts] ""] {
        if {$character eq "@"} {letters [pick {1 1 2}]} else {inHex $character}
    }] ""]
}

set querying {'query' {'query wordstart'} {'query word'} {'query nopunct'}}
for {set round 0} {$round < 3} {incr round} {
    addCalls contains [list $querying] {} {} query
    addCalls highlight [list '<' '>' $querying] {} {} query
    addCalls matches [list $querying] {} {position length hex(matched) occurrence} query
    addCalls snippet [list '<' '>' '~' {3 6 12 30} $querying] {} {} query
}

# A later release may forgive or catch more. So only what is found is recorded, with a few calls that
# the rules promise never to find.
connect :memory:
proc addIfFound {name text pattern options} {
    set sql "SELECT r FROM (SELECT kmp_${name}([asText [inHex $text]],[quotedText $pattern],'$options') AS r)"
    if {[db onecolumn $sql] && $sql ni $::calls} {lappend ::calls $sql}
}
foreach word {calendar library garden accommodation window Straße молоко привет café terminal money scam} {
    for {set at 0} {$at < [string length $word]} {incr at} {
        set letter [string index $word $at]
        foreach typo [list "" x $letter$letter] {
            addIfFound contains "a $word here" [string replace $word $at $at $typo] fuzzy
        }
        addIfFound contains "a $word here" [string replace $word $at $at+1 [string reverse [string range $word $at $at+1]]] fuzzy
        foreach disguise [list * $letter$letter$letter $letter- [string map {a @ e 3 i 1 o 0 s $ о o е e} $letter]] {
            addIfFound contains_any "the [string replace $word $at $at $disguise] there" "\[\"$word\"\]" disguised
        }
    }
    addIfFound contains "the [split $word ""] there" $word disguised
}
foreach {text typed} {
    box boxes   city cities   run running   cache caching   Wi-Fi wifi   email e-mail   notebook {note book}
    {sun flower} sunflower   молоко малако   gnome-terminal gnome-termnal   getUserName usernmae
} {addIfFound contains $text $typed fuzzy}
lappend calls {SELECT kmp_contains('c', 'c#', 'fuzzy'), kmp_contains('tea with milk', 'tea -milk', 'fuzzy')} \
    {SELECT kmp_contains('class', 'ass', 'disguised'), kmp_contains('good', 'god', 'disguised')}

# The value of a score is not promised, but its range is, and which of these two texts comes first.
foreach {better worse typed options} {
    {green tea and more words} green {green tea} {}   Rain {Rain boots} rain {}   {a rain day} {a rainyday} rain {}
    {a rainyday} {a trainday} rain {}   {green tea is hot} {tea green is hot} {green tea} {}
    {green tea a b c d e f} {green a b c d e f tea} {green tea} {}   {a tea} {a tea with some more words} tea {}
    {a tea or tea} {a tea or ale} tea {}   {run ls -l} {run ls -a} {ls -l} {}
    {tea cake} {tea coffee} {tea OR coffee cake} {}   {the old calendar of ours} calender calendar fuzzy
} {
    lappend calls "SELECT 1 >= a AND a > b AND b > 0 FROM (SELECT kmp_score('$better','$typed','$options') AS a,\
        kmp_score('$worse','$typed','$options') AS b)"
}

# Each of these calls makes an index of its own.
foreach search {
    {SELECT kmp_options FROM i('x')}
    {SELECT id, kmp_pattern, kmp_options FROM i('TEA', 'nocase')}
    {SELECT id FROM i('TEA') WHERE kmp_options = 'nocase'}
    {SELECT id FROM i('calnedar', 'fuzzy')}
    {SELECT id FROM i('["scam"]', 'any disguised')}
    {SELECT id FROM i('tea', 'query') ORDER BY kmp_score DESC}
    {SELECT state, pending FROM kmp_index_info('i')}
} {
    set sql "CREATE TABLE t(id INTEGER PRIMARY KEY, a, b);\
        INSERT INTO t VALUES (1, 'box', 'tea'), (2, 'tea', 'box'), (3, 'calendar', 'sc4m');\
        CREATE VIRTUAL TABLE i USING kmp_index(t, a, b); $search; DROP TABLE i; DROP TABLE t"
    # 0.3.0 refused the first by mistake. It gets the answer of 0.2.0 in corrections.tsv.
    lappend calls "DROP TABLE IF EXISTS i; DROP TABLE IF EXISTS t; $sql"
}

# LIKE comes last, since it changes the connection.
set family {a s S ß é E ö Ö в В " " % _}
foreach options {{} noaccent normalize loose} {
    for {set i 0} {$i < 40} {incr i} {
        set text [letters [pick {1 2 3 6}]]
        set pattern [pick {"" %}][string toupper [string range $text [pick {0 0 1}] [pick {end end end-1}]]][pick {"" % _}]
        set pattern [pick [list $pattern [string map {É E Ö o ß ss} $pattern]]]
        lappend calls "SELECT kmp_enable_like('$options'); SELECT '$text' LIKE '$pattern', '$text' LIKE '$pattern' ESCAPE 'a'"
    }
}
record answers.tsv $calls

createDatabase written.db
db eval {
    CREATE TABLE notes(id INTEGER PRIMARY KEY, body,
        marked AS (kmp_highlight(body, '`ab` b() -a', '<b>', '</b>', 'query wordstart')) STORED);
    CREATE INDEX with_either ON notes(id) WHERE kmp_contains(body, 'b -a ?', 'query');
}
for {set i 0} {$i < 64} {incr i} {
    set family [pick [lrange $families 0 2]]
    db eval "INSERT INTO notes(body) VALUES ([asText [letters [pick {3 8 14}]]])"
}

# The index has the rare texts that 0.2.0's has, among filler words. The last row is pending.
db eval {CREATE TABLE pages(id INTEGER PRIMARY KEY, title TEXT, body TEXT)}
set family {ka ko ku mi mo ny pa po wa wy zo}
set rareTexts {
    HTTPServer JSONDecoder XMLHttpRequest IOError ÜBERGröße ПДФФайл URLs getUserName tax_report.pdf
    {a plain http server} {ls: decoder error, größe, файл} observer {ls -l} {tea with soy-milk} {green tea} {Lange Straße} Wi-Fi C++ print()
    {سال ۱۴۰۲} नमस्ते 사진 明天的会议 ﾃﾚﾋﾞ
}
for {set id 1} {$id <= 600} {incr id} {
    set title [letters 2]
    set body "[letters 2] [letters 3]"
    if {$id % 25 == 0} {append [pick {title body body}] " " [lindex $rareTexts [expr {$id / 25 - 1}]]}
    db eval {INSERT INTO pages VALUES ($id, $title, $body)}
}
db eval {
    CREATE VIRTUAL TABLE pages_index USING kmp_index(pages, title, body);
    INSERT INTO pages VALUES (1000, NULL, 'a pending TCPServer');
    VACUUM
}
