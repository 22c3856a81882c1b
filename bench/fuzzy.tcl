# The option `fuzzy`: how often it puts a wanted row near the top, how many more rows it finds than
# `query wordstart`, and how much longer it takes. mistyping.tcl makes the searches.
#
# BENCH_HALF=tuning runs the half of the searches on which rules may be tuned, and the default runs the
# other. BENCH_SEARCHES is the size of a half. BENCH_MISSES=1 lists each search for which kmp has no wanted
# row in first place, and the words that find the most further rows.

lappend families measureForgiveness raceFuzzyScans
dict set ownTables Forgiveness page::forgiveness
dict set ownTables Noise page::noise
lappend targets \
    "`fuzzy`: rows found by a rightly spelled word" Noise * {"query wordstart"} worst 3 \
    "`fuzzy`: a scan of paragraphs" fuzzy * {"query wordstart"} worst 4 \
    "Ranking: the reciprocal rank without `fuzzy`" Ranking * {"kmp, fuzzy"} mean 1

# Collection -> for each kind of search: its name, how it is made, and the least percentages that kmp
# should reach among the first ten rows and in first place.
set kindsOfSearch {
    packages {
        "two words, spelled right" {byWords 2 rightly} {99 97}
        "one word with a real typo" {byWords 1 realTypo} {91 80}
        "two words, one with a real typo" {byWords 2 realTypo} {93 90}
        "two words, one with another ending" {byWords 2 otherEnding} {98 93}
    }
    places {
        "names that are joined, split, or typed with other signs" byName {99 96}
    }
    sayings {
        "a Russian word with a slip of the finger" {byWords 1 slippedFinger} {}
        "a Russian word with one wrong vowel" {byWords 1 {wrongVowels 1}} {}
        "a Russian word with two wrong vowels" {byWords 1 {wrongVowels 2}} {}
    }
}

# Contestant -> the command that gives the ids of its first ten rows for what was typed.
set searchBoxes {
    kmp {firstByKmp fuzzy}
    "query wordstart" {firstByKmp "query wordstart"}
    "FTS5 porter" firstByPorter
    Meilisearch {meilisearch::search entries}
}

proc firstByKmp {options typed} {
    db eval {SELECT id FROM entries_kmp($typed, $options) ORDER BY kmp_score DESC, id LIMIT 10}
}

proc firstByPorter {typed} {
    set phrases [join [lmap term [split $typed] {string cat \" $term \"}]]
    db eval {SELECT rowid FROM entries_fts($phrases) ORDER BY rank, rowid LIMIT 10}
}

proc drawSearches {collection maker} {
    mistyping::searches $collection $maker [setting BENCH_HALF reported] [setting BENCH_SEARCHES 300]
}

proc entryText {id} {
    encoding convertfrom utf-8 [db onecolumn {
        SELECT CAST(trim(title || ': ' || replace(body, char(10), ' '), ': ') AS BLOB) FROM entries WHERE id = $id
    }]
}

# Records the percentages of the searches that have a wanted row among the first ten, and in first place.
proc trySearches {name searches contestant} {
    puts stderr "$name: $contestant"
    lassign {0 0} amongTen inFirstPlace
    foreach search $searches {
        lassign $search typed meant
        set texts [lmap id [{*}[dict get $::searchBoxes $contestant] $typed] {entryText $id}]
        set place [expr {1 + [lsearch [lmap text $texts {mistyping::isWantedRow $meant $text}] 1]}]
        incr amongTen [expr {$place > 0}]
        incr inFirstPlace [expr {$place == 1}]
        if {$place != 1 && $contestant eq "kmp" && [setting BENCH_MISSES] ne ""} {
            puts stderr [format "  %-7s %s, for %s. First: %.100s" [expr {$place ? "place $place" : "missed"}] \
                $typed $meant [expr {$texts eq "" ? "nothing" : [lindex $texts 0]}]]
        }
    }
    record Forgiveness $name $contestant [lmap count [list $amongTen $inFirstPlace] {expr {100.0 * $count / [llength $searches]}}]
}

# Records the geometric mean of the number of rows that a rightly spelled word finds.
proc measureNoise {name searches} {
    puts stderr $name
    foreach {contestant options} {kmp fuzzy "query wordstart" "query wordstart"} {
        foreach search $searches {
            set word [lindex $search 0]
            dict set found($contestant) $word [db onecolumn {SELECT count(*) FROM entries_kmp($word, $options)}]
        }
        record Noise $name $contestant [summarize mean $found($contestant)]
    }
    if {[setting BENCH_MISSES] eq ""} return
    set ratios [dict map {word count} $found(kmp) {expr {1.0 * $count / [dict get ${found(query wordstart)} $word]}}]
    foreach {word ratio} [lrange [lsort -stride 2 -index 1 -real -decreasing $ratios] 0 29] {
        puts stderr "  $word finds [dict get $found(kmp) $word] rows, [figure $ratio] times as many"
    }
}

proc fillEntries {collection} {
    db eval {CREATE TABLE entries(id INTEGER PRIMARY KEY, title TEXT, body TEXT)}
    db transaction {
        # Tcl 8.6 and SQLite encode an emoji differently, so the texts go in and come out as bytes.
        foreach {title body} [lmap text $collection {encoding convertto utf-8 $text}] {
            db eval {INSERT INTO entries(title, body) VALUES (CAST(@title AS TEXT), CAST(@body AS TEXT))}
        }
    }
    db eval {
        CREATE VIRTUAL TABLE entries_kmp USING kmp_index(entries, title, body);
        CREATE VIRTUAL TABLE entries_fts USING fts5(title, body, content = entries, content_rowid = id, tokenize = porter);
        INSERT INTO entries_fts(entries_fts) VALUES ('rebuild');
    }
}

proc measureForgiveness {} {
    dict for {source kinds} $::kindsOfSearch {
        set makers [concat {*}[lmap {kind maker _} $kinds {
            if {![isWanted "Forgiveness, $kind"]} continue
            list "Forgiveness, $kind" $maker
        }]]
        set wantsNoise [expr {$source ne "places" && [isWanted "Noise, $source"]}]
        if {$makers eq "" && !$wantsNoise} continue
        if {[catch {
            if {$source eq "packages"} {mistyping::readMisspellings; mistyping::readForms}
            set collection [mistyping::$source]
        }]} {
            lappend ::skipped "the $source or their word lists"
            continue
        }
        fillEntries $collection
        set cases [dict map {name maker} $makers {drawSearches $collection $maker}]
        dict for {name searches} $cases {
            foreach contestant [dict keys [dict remove [keptContestants $::searchBoxes] Meilisearch]] {
                trySearches $name $searches $contestant
            }
        }
        if {$cases ne ""} {
            meilisearch::with {
                meilisearch::fill entries {title body}
                dict for {name searches} $cases {trySearches $name $searches Meilisearch}
            }
        }
        if {$wantsNoise} {measureNoise "Noise, $source" [drawSearches $collection {byWords 1 rightly}]}
        db eval {DROP TABLE entries_fts; DROP TABLE entries_kmp; DROP TABLE entries}
    }
}

# The rows are the paragraphs of the English text, and the sayings of the Russian one.
proc raceFuzzyScans {} {
    set ::isText 1
    foreach {name separator} {English \n\n Russian \n%\n} {
        set prefix "Fuzzy scans, $name"
        if {![mayBeWanted $prefix] || [string length [set text [textOf $name]]] == 0} continue
        db eval {
            DROP TABLE IF EXISTS rows;
            CREATE TABLE rows AS SELECT value AS body FROM kmp_split(CAST(@text AS TEXT), $separator) LIMIT $::mostRows
        }
        # Shorter words are forgiven no typos, which would flatter `fuzzy`.
        set words [lsearch -all -inline -regexp [wordsByFrequency text $name] ....]
        set middle [expr {[llength $words] / 2}]
        foreach {kind places} [list "one term, rare" 2 "one term, ordinary" $middle "one term, frequent" end \
            "two terms, one rare" {end 2} "two terms, ordinary" [list $middle $middle+1] "two terms, frequent" {end end-1}] {
            set call "kmp_contains(body,[quoted [join [lmap place $places {lindex $words $place}]]]"
            race fuzzy "$prefix, $kind" [list kmp [total $call,'fuzzy')] "query wordstart" [total "$call,'query wordstart')"]] * baseline
        }
    }
}

# These are percentages, so higher is better. A target is compared with the figure as it is shown.
proc page::forgiveness {} {
    set contestants [dict keys $::searchBoxes]
    set rows {}
    foreach {kind _ least} [concat {*}[dict values $::kindsOfSearch]] {
        set figures [lindex [casesOf Forgiveness [list "Forgiveness, $kind"]] 1]
        if {$figures eq ""} continue
        set figures [dict map {_ pair} $figures {lmap percent $pair {expr {round($percent)}}}]
        set isMet [expr {0 ni [lmap own [dict get $figures kmp] bound $least {expr {$bound eq "" || $own >= $bound}}]}]
        if {$least ne ""} {dict set figures Target $least}
        lappend rows [list [string toupper $kind 0 0] {*}[lmap column [list {*}$contestants Target] {
            expr {[dict exists $figures $column] ? [format "%d (%d)" {*}[dict get $figures $column]] : "–"}
        }] [expr {$least eq "" ? "–" : $isMet ? "yes" : "**no**"}]]
    }
    table [list "Percent with a wanted row in the first ten (in first place)" `fuzzy` "`query wordstart`" \
        {*}[lrange $contestants 2 end] Target Met] $rows
}

proc page::noise {} {
    table {"Rows that a rightly spelled word finds, in the geometric mean" `fuzzy` "`query wordstart`" Ratio} \
        [lmap {name ratio} [ratios Noise * {"query wordstart"}] {
            list [string map {"Noise, packages" "Debian's packages" "Noise, sayings" "Russian sayings"} $name] \
                {*}[lmap count [dict values [dict get $::results Noise $name]] {figure $count}] [figure $ratio]
        }]
}
