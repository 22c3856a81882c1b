# What record.tcl asks of 0.2.0, which is commit 6cf17e8: queries, syllables, the sign of kmp_score,
# and an index of format 2.

proc inHex {letters} {
    lmap letter $letters {binary encode hex [encoding convertto utf-8 $letter]}
}

# Queries, on letters in families that a query folds into one another. Those in hex are emoji, and
# invalid UTF-8.
set families [lmap letters {
    {a b a A B " " " " _} {a b " " " " - . + # 1} {s S ß t " " " " ’ ' & <} {e é É \u0301 œ l \u00AD " "}
    {в В ё е , " "} {か が カ ヵ っ つ 人 ， 〜 ~} {ㅎ 하 한 하나 화 호 ㄴ " "} {ه ہ ة ی ي ۱ 1 " " \u064E}
    {क ज \u093C \u093F \u094D \u0901 \u0902 " "} {ส ม \u0E31 เ ำ " "} {1 ½ / 2 ⁄ ٢ " "}
} {inHex $letters}]
set unaffectedFamilies [list [lindex $families 3] {*}[lrange $families 6 9]]
lappend families {f09f91a9 f09f9a80 e2808d f09f8fbe efb88f e29da4 61 20} {61 41 80 c3 ff 00 c3a9 20}

# SQL for a query of up to three parts. In each form, @ stands for a random keyword.
proc query {} {
    set parts [lmap _ [lrepeat [pick {1 1 2 2 3}] 0] {
        pick {@ @ @ @ @ @ {"@"} {"@ @"} {“@”} -@ {-"@"} {@ OR @} {@ OR @} (@) @, @* @? {"@} OR -}
    }]
    asText [join [lmap character [split [join $parts] ""] {
        if {$character eq "@"} {letters [pick {1 1 2}]} else {inHex [list $character]}
    }] ""]
}

set querying {query query "query wordstart" "query wordstart" "query word" "query nopunct" "loose query wordstart"}
set marking [concat $querying {"query html" "query wordstart html"}]
set rows {position length hex(matched) occurrence}

# The options are a further argument here, so that every call has them.
proc quoted {optionSets} {
    lmap options $optionSets {string cat '$options'}
}
for {set round 0} {$round < 4} {incr round} {
    addCalls contains [list [quoted $querying]] {} {} query
    addCalls highlight [list '<' '>' [quoted $marking]] {} {} query
    addCalls matches [list [quoted $querying]] {} $rows query
    if {$round % 2} continue
    addCalls snippet [list '<' '>' '~' {3 6 12 30} [quoted $marking]] {} {} query
    addCalls score {} [concat $querying wordstart] {} query
}
# The value of a score is not promised, but whether it is 0 is.
set calls [lmap sql $calls {string map {"typeof(r), hex(r) FROM (SELECT kmp_score" "quote(r > 0) FROM (SELECT kmp_score"} $sql}]

# What people type, each with a text that it could be meant to find.
foreach {text typed} {
    {Hot green tea} {hot tea OR coffee -milk}   {Tea with soy-milk} {tea -milk}   {a milkshake} {-"milk"}
    {Run ls -l first} {ls -l}   {git push --force} {push --force}   {It was -5 outside} -5   {my to-do list} to-do
    {C++ and C# on .NET} {c++ c# .net}   {Call +49 30} +49   {Wow!!! Really} !!!   {une liste} {une liste ?}
    {Use print(x) here} print()   {import argparse} `argparse`   {a green tea} {'green' +tea}   {明天的会议} 「会议」
    {كيف حالك} حالك؟   {tax_report.pdf} rep   {getUserName superuser} user   {an HTTPServer} server   {two URLs} ls
    {a catalogue} {"cat"}   {this or that} OR   {नमस्ते 사진 Straße} {नमस 샂 stras}   {سال ۱۴۰۲} 1402   {anything} {}
} {
    foreach options {query "query wordstart"} {
        set arguments [asText [inHex [list $text]]],'[string map {' ''} $typed]'
        lappend calls "SELECT r FROM (SELECT kmp_contains($arguments,'$options') AS r)" \
            "SELECT r FROM (SELECT kmp_highlight($arguments,'<','>','$options') AS r)" \
            "SELECT r > 0 FROM (SELECT kmp_score($arguments,'$options') AS r)"
    }
}

# Syllables: vowel signs, stacked consonants, vowels in two halves, and vowels before their consonant.
set families [lmap letters {
    {क स त \u093F \u094D \u0947 " "} {ক ষ \u09CD \u09C7 \u09BE \u09CB " "} {க \u0BC6 \u0BBE \u0BCA \u0BCD " "}
    {ส ม \u0E31 \u0E48 เ ำ " "} {ກ ເ \u0EB1 ຳ " "} {ក ម \u17D2 \u17B6 " "} {က မ \u1039 \u102C \u1031 " "}
} {inHex $letters}]
set folds {normalize loose loose "loose wordstart" "loose nopunct" "normalize nooverlap"}
foreach {name more} {mask '*' highlight {'<' '>'} snippet {'<' '>' '~' {1 3 6 12}}} {
    addCalls $name $more $folds {} onePattern
    addCalls ${name}_any $more $folds {} keywordList
}
record answers.tsv $calls

createDatabase written.db
db eval {
    CREATE TABLE notes(id INTEGER PRIMARY KEY, body,
        marked AS (kmp_highlight(body, 'e 하 1 ज', '<b>', '</b>', 'query wordstart html')) STORED,
        shown AS (kmp_snippet(body, 'ه ส', '<', '>', '~', 6, 'query')) STORED,
        masked AS (kmp_mask_any(body, '["क", "สม"]', '*', 'loose')) STORED);
    CREATE INDEX with_either ON notes(id) WHERE kmp_contains(body, 'oe OR 호 OR क -"ll"', 'query');
}
for {set i 0} {$i < 64} {incr i} {
    set family [pick $unaffectedFamilies]
    db eval "INSERT INTO notes(body) VALUES ([asText [letters [pick {3 8 14}]]])"
}

# The index. Most rows have only filler words, which share few pieces with the rare texts, so that the
# signature of a block says much. Each rare text is in a block of its own, and the last row is pending.
db eval {CREATE TABLE pages(id INTEGER PRIMARY KEY, title TEXT, body TEXT)}
set family {ka ko ku mi mo ny pa po wa wy zo}
proc filler {count} {
    join [lmap _ [lrepeat $count 0] {letters [pick {2 3}]}]
}
set rareTexts {
    HTTPServer JSONDecoder XMLHttpRequest IOError ÜBERGröße ПДФФайл URLs getUserName tax_report.pdf
    {a plain http server} {ls: decoder error, größe, файл} observer {ls -l} {tea with soy-milk} {green tea} {Lange Straße} Wi-Fi C++ print()
    {سال ۱۴۰۲} नमस्ते 사진 明天的会议 ﾃﾚﾋﾞ
}
for {set id 1} {$id <= 960} {incr id} {
    set title [filler 1]
    set body [filler 8]
    if {$id % 40 == 0} {append [pick {title body body}] " " [lindex $rareTexts [expr {$id / 40 - 1}]]}
    db eval {INSERT INTO pages VALUES ($id, $title, $body)}
}
db eval {
    CREATE VIRTUAL TABLE pages_index USING kmp_index(pages, title, body);
    INSERT INTO pages VALUES (1000, NULL, 'a pending TCPServer');
    VACUUM
}

# The database is of use only if its signatures rule blocks out.
proc effort {pattern} {
    set ::steps 0
    db progress 1 {incr ::steps; expr 0}
    db eval {SELECT id FROM pages_index($pattern, 'query wordstart')}
    return $::steps
}
effort ""
foreach pattern {server decoder http error} {
    if {[effort $pattern] * 5 > [effort ""]} {error "The index rules out too little for $pattern."}
}
