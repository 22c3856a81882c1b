# The option `question`, beside FTS5 and Xapian: how well it ranks, and how long it takes in a large table.
#
# BENCH_QUESTIONS names a folder of collections in BEIR's layout: each has corpus.jsonl, queries.jsonl and
# qrels/test.tsv. A collection is English unless its name ends in a language's code, as xquad-de does.
# Needs: liblingua-stopwords-perl

lappend families questions::measure
dict set ownTables Questions page::questions
dict set ownTables "Timed questions" page::questionTimes

namespace eval questions {
    # FTS5 has trigrams for these languages, and else porter.
    variable trigramLanguages {ja ko th zh}
}

# The folders of the collections, the English ones first.
proc questions::folders {} {
    set corpora [if {[setting BENCH_QUESTIONS] ne ""} {glob -nocomplain -directory [setting BENCH_QUESTIONS] */corpus.jsonl}]
    if {$corpora eq ""} {lappend ::skipped "collections of questions"}
    set folders [lmap path [lsort $corpora] {file dirname $path}]
    concat {*}[lmap isEnglish {1 0} {lmap folder $folders {if {([languageOf $folder] eq "en") != $isEnglish} continue; set folder}}]
}

proc questions::languageOf {folder} {
    expr {[regexp -- {-([a-z][a-z])$} $folder -> code] ? $code : "en"}
}

# These fields of each line of a file, all in one list.
proc questions::readFields {path args} {
    set bytes [readBytes $path]
    set fields [join [lmap field $args {string cat "CAST(ifnull(json_extract(value, '\$.$field'), '') AS BLOB)"}] ,]
    lmap value [db eval "SELECT $fields FROM kmp_split(CAST(@bytes AS TEXT), char(10)) WHERE value <> ''"] {encoding convertfrom utf-8 $value}
}

# Question -> key of a row -> its relevance, for the rows that are relevant.
proc questions::readJudgements {folder} {
    foreach line [lrange [split [string trim [mistyping::readText $folder/qrels/test.tsv]] \n] 1 end] {
        lassign [split [string trim $line] \t] question key relevance
        if {$relevance > 0} {dict set judgements $question $key $relevance}
    }
    return $judgements
}

# Snowball's list of the language's common words, which is empty if there is none.
proc questions::commonWords {language} {
    set program {binmode STDOUT, ':utf8'; print unpack 'H*', Encode::encode_utf8(join ' ', keys %{getStopWords($ARGV[0], 'UTF-8') || {}})}
    wordsIn [encoding convertfrom utf-8 [binary decode hex [exec perl -MEncode -MLingua::StopWords=getStopWords -e $program $language]]]
}

# Contestant -> the query for the ids of its best ten rows. It sets the variables that the queries read.
# The peers get the question without its common words, unless it has no others.
proc questions::queriesFor {question language common index fts} {
    set ::question $question
    set ::uncommon [join [lmap {_ word rest} [regexp -all -inline {([[:alnum:]]*)([^[:alnum:]]*)} $question] {
        expr {[string tolower $word] in $common ? $rest : "$word$rest"}
    }] ""]
    if {[wordsIn $::uncommon] eq ""} {set ::uncommon $question}
    set terms [regexp -all -inline {[^[:space:][:punct:]]+} [string tolower $::uncommon]]
    if {$language in $::questions::trigramLanguages} {
        set text [string map {\" " "} $question]
        set terms [lmap at [lsearch -all [lrange [split $text ""] 2 end] *] {string range $text $at $at+2}]
    }
    set ::ftsQuery \"[join $terms {" OR "}]\"
    set queries [dict create kmp "SELECT id FROM ${index}(\$::question, 'question') ORDER BY kmp_score DESC LIMIT 10" \
        FTS5 "SELECT rowid FROM ${fts}(\$::ftsQuery) ORDER BY bm25($fts) LIMIT 10"]
    if {[info commands ::xapianEnquire] ne ""} {dict set queries Xapian {SELECT xapian_best($::uncommon)}}
    keptContestants $queries
}

# One of the question's long and uncommon words gets one of codespell's typos, if any of them has one.
proc questions::withTypo {question common} {
    set words [lmap word [mistyping::longWords $question] {
        if {$word in $common || [mistyping::realTypo $word] eq ""} continue
        set word
    }]
    if {$words eq ""} {return $question}
    set word [randomElement $words]
    regsub -nocase "\\m$word\\M" $question [lindex [mistyping::realTypo $word] 0]
}

proc questions::discountedGain {relevances} {
    tcl::mathop::+ 0.0 {*}[lmap relevance [lrange $relevances 0 9] {expr {$relevance / log([incr place] + 1)}}]
}

# Records each contestant's nDCG@10, in percent. `asked` is a list of questions and their judgements, in turn.
proc questions::ask {name asked keys language common} {
    puts stderr $name
    foreach {question judged} $asked {
        set ideal [discountedGain [lsort -real -decreasing [dict values $judged]]]
        set own [dict map {contestant sql} [queriesFor $question $language $common entries_kmp entries_fts] {
            set gain [discountedGain [lmap id [concat {*}[db eval $sql]] {
                expr {[dict exists $judged [lindex $keys $id-1]] ? [dict get $judged [lindex $keys $id-1]] : 0}
            }]]
            expr {100 * $gain / $ideal}
        }]
        dict for {contestant score} $own {dict lappend scores $contestant $score}
        dict set losses $question [expr {[tcl::mathfunc::max {*}[dict values $own]] - [dict get $own kmp]}]
    }
    dict for {contestant each} $scores {record Questions $name $contestant [average $each]}
    showGreatest "loss to a peer" $losses
}

proc questions::measure {} {
    if {![mayBeWanted Questions]} return
    foreach folder [folders] {
        set name "Questions, [file tail $folder]"
        if {![isWanted $name]} continue
        set language [languageOf $folder]
        set common [commonWords $language]
        set judgements [readJudgements $folder]
        lassign {} keys collection asked
        foreach {key title body} [readFields $folder/corpus.jsonl _id title text] {
            lappend keys $key
            lappend collection $title $body
        }
        foreach {key question} [readFields $folder/queries.jsonl _id text] {
            if {[dict exists $judgements $key]} {lappend asked $question [dict get $judgements $key]}
        }
        withEntries $collection [expr {$language in $::questions::trigramLanguages ? "trigram" : "porter"}] {
            withXapian db {SELECT id, title || ' ' || body AS text FROM entries} $language {
                ask $name $asked $keys $language $common
                if {$language eq "en"} {
                    mistyping::readMisspellings
                    seedPatterns
                    set mistyped [concat {*}[lmap {question judged} $asked {list [withTypo $question $common] $judged}]]
                    ask "$name, with a typo" $mistyped $keys $language $common
                }
            }
        }
    }
}

# The time of the best ten, on the table that index.tcl has made. The questions come from each English
# collection in turn, and a page is 300 words in a row from a random place of the table's own text.
proc questions::race {prefix} {
    if {![mayBeWanted $prefix]} return
    set lists [lmap folder [folders] {if {[languageOf $folder] ne "en"} continue; readFields $folder/queries.jsonl text}]
    if {$lists eq ""} return
    seedPatterns
    foreach _ {1 2 3} {
        set first [expr {int(rand() * [db onecolumn {SELECT max(rowid) - 200 FROM pieces}])}]
        set ::question [lrange [wordsIn [db eval {SELECT body FROM pieces WHERE rowid > $first LIMIT 200}]] 0 299]
        set ::typed [lrange $::question 0 1]
        raceInFiles "Timed questions" "$prefix, page: [lrange $::question 0 5]" [list scan $::scanQuery \
            kmp {SELECT id FROM x($::question, 'question') ORDER BY kmp_score DESC LIMIT 10}] 2
    }
    set connection [dict get $::indexConnections kmp]
    $connection eval {CREATE VIRTUAL TABLE stems USING fts5(body, content = docs, content_rowid = id, tokenize = porter)}
    if {[keptContestants {FTS5 {}}] ne ""} {$connection eval {INSERT INTO stems(stems) VALUES ('rebuild'), ('optimize')}}
    set common [commonWords en]
    withXapian $connection {SELECT id, body AS text FROM docs} en {
        for {set i 0} {$i < 2 * $::timedCount} {incr i} {
            set question [randomElement [lindex $lists [expr {$i % [llength $lists]}]]]
            raceInFiles "Timed questions" "$prefix, question: $question" [queriesFor $question en $common x stems] 2
        }
    }
    $connection eval {DROP TABLE stems}
}

# A row of figures with one decimal, by collection, and their mean.
proc questions::row {label figures collections {form %.1f}} {
    list $label {*}[lmap name $collections {expr {[dict exists $figures $name] ? [format $form [dict get $figures $name]] : "–"}}] \
        [format $form [average [dict values $figures]]]
}

proc page::questions {} {
    set cases [casesOf Questions *]
    if {$cases eq ""} return
    set collections [lsearch -all -inline -not [dict keys $cases] *typo]
    foreach contestant [dict keys [lindex $cases 1]] {
        set label [expr {$contestant eq "kmp" ? "`question`" : $contestant}]
        set own [dict filter [ratios Questions * {} $contestant] key {*}$collections]
        lappend rows [list {*}[questions::row $label $own $collections] – –]
        set changes [dict map {name score} $own {
            if {![dict exists $cases "$name, with a typo"]} continue
            expr {[dict get $cases "$name, with a typo" $contestant] - $score}
        }]
        if {$changes eq ""} continue
        lappend typoRows [list {*}[questions::row "$label, change by a typo" $changes $collections %+.1f] \
            {*}[expr {$contestant eq "kmp" ? [list -0.7 [verdict [expr {[average [dict values $changes]] >= -0.7}]]] : "– –"}]]
    }
    if {[llength $rows] > 1} {
        set leads [dict map {name figures} [dict filter $cases key {*}$collections] {
            expr {[dict get $figures kmp] - [tcl::mathfunc::max {*}[dict values [dict remove $figures kmp]]]}
        }]
        lappend rows [list {*}[questions::row "Lead over the better peer" $leads $collections %+.1f] "+1.2; each -1.5" \
            [verdict [expr {[average [dict values $leads]] >= 1.2 && [tcl::mathfunc::min {*}[dict values $leads]] >= -1.5}]]]
    }
    table [list "nDCG@10, percent" {*}[string map {"Questions, " ""} $collections] Mean "At least" Met] [concat $rows [lappend typoRows]]
}

proc page::questionTimes {} {
    timesTable "The best ten" "Timed questions" {
        "A question" *question:* kmp Xapian Xapian 1
        "A question" *question:* kmp FTS5 FTS5 0.1
        "A pasted page of 300 words" *page:* kmp "one scan" scan 1
    }
}
