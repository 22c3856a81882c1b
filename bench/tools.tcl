# The cases of snippets, `html`, kmp_contains_all, kmp_except, kmp_split and kmp_lines. Each runs
# beside the simpler thing that it is built on, which is called `plain` unless it has a name.

proc raceTools {textName prefix} {
    upvar $textName text
    set words [patternsAmong [wordsByFrequency text English]]
    if {[string match "*1 MB" $prefix]} {
        set word [quoted [dict get $words frequent]]
        race Tools "$prefix, snippet of an early match" [list kmp [total "length(kmp_snippet(body,$word,'<','>','…',200,'loose'))"] \
            floor [total row_floor(body)] "whole text" [total kmp_count(body,$word,'loose')]] *
        return
    }
    foreach kind {rare frequent} {
        set call "kmp_highlight(body,[quoted [dict get $words $kind]],'<b>','</b>'"
        race Tools "$prefix, html, $kind" [list kmp [total "row_floor($call,'html'))"] plain [total "row_floor($call))"]] *
    }
    set words [randomWords text English 1000]
    foreach count {10 1000} {
        fillWordsWith [lrange $words 0 $count-1]
        set set "(SELECT kmp_set(word) FROM words)"
        set allowed "(SELECT kmp_set('the ' || word) FROM words WHERE rowid <= 10)"
        foreach options {"" ", loose word"} {
            set plain [total "kmp_count_any(body,$set,'$options')"]
            race Tools "$prefix, contains_all, $count words$options" \
                [list kmp [total "kmp_contains_all(body,$set,'$options')"] plain $plain] *
            race Tools "$prefix, except, $count words$options" \
                [list kmp [total "kmp_count_any(body,kmp_except($set,$allowed),'$options')"] plain $plain] *
        }
    }
    if {![string match "*30 B" $prefix]} return
    db eval {DROP TABLE IF EXISTS pieces;
             CREATE TABLE pieces AS SELECT group_concat(piece, char(10)) AS lines, json_group_array(piece) AS json
             FROM (SELECT word AS piece FROM words, (SELECT 1 FROM rows LIMIT 1000))}
    set split "SELECT sum(length(value)) FROM pieces, kmp_split(lines, char(10))"
    race Tools "$prefix, split a million pieces" \
        [list kmp $split json_each "SELECT sum(length(value)) FROM pieces, json_each(pieces.json)"]
    race Tools "$prefix, a million lines" [list kmp "SELECT sum(length(value)) FROM pieces, kmp_lines(lines)" kmp_split $split]
}
