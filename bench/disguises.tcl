# The option `disguised`: how many disguises it catches, how many clean lines it flags, and its time,
# beside `loose word` and the npm package obscenity. disguises.js makes the lists and the disguises.
#
# A line counts as clean if `loose word` finds nothing in it, even between underscores. So a real disguise
# in these texts counts as a false hit.
# BENCH_MISSES=1 lists kmp's false hits and some of its misses, which are offensive.
#
# Needs: fortunes fortunes-ru fortunes-zh wamerican hunspell-tr libpython3-stdlib node:nodejs
# Fetches: npm obscenity 0.4.6
# Fetches: npm badwords-list 1.0.0
# Fetches: npm naughty-words 1.2.0

lappend families disguises::measure
dict set ownTables "Disguises caught" page::disguises
dict set ownTables "False hits" page::falseHits
dict set ownTables disguised page::disguisedTimes
lappend targets \
    "`disguised`, English prose" disguised {"*English*"} {"loose word"} worst 2.5 \
    "`disguised`, English prose" disguised {"*English*"} obscenity worst 0.05

namespace eval disguises {
    variable folder bench/disguises
    variable downloads $::here/../downloads

    # The file of each kind of disguise, its label, and the least percentage that kmp should catch.
    variable kinds {
        real "Real spellings from badwords-list" 88
        starred "Starred, generated" 85
        stretched "Stretched, generated" 97
        digits "Digits and signs, generated" 95
        spread "Spread out, generated" 75
        lookalikes "Look-alikes, generated" 70
        miscounted "One star too many or too few, generated" {}
        endings "Disguised plurals, generated" {}
        names "User names and hashtags, generated" {}
        unlisted "Harmless words starred as `h***o`, with 10,000 other keywords" {}
    }
    # The file of each clean text, its list, and its label.
    variable cleanTexts {
        English en "English prose"
        Russian en "Russian prose"
        Chinese en "Chinese prose"
        dictionary en "An English dictionary"
        code en "Python's standard library"
        Markdown en "English with generated emphasis"
        numbers en "Generated prices, dates and addresses"
        Russian ru "Russian prose, Russian list"
        Chinese zh "Chinese prose, Chinese list"
        Turkish tr "A Turkish dictionary, Turkish list"
    }
    variable mostFalseHits 5
}

proc disguises::writeBytes {name bytes} {
    set channel [open $::disguises::folder/$name wb]
    puts $channel $bytes
    close $channel
}

proc disguises::inNode {command args} {
    exec node $::here/disguises.js $command $::disguises::downloads {*}$args
}

proc disguises::writeFiles {} {
    file mkdir $::disguises::folder
    set sayings [lmap name {cookie computers definitions humorists literature people politics science songs-poems wisdom work} {
        string cat /usr/share/games/fortunes/ $name
    }]
    foreach {name bytes} [list English [readBytes {*}$sayings] Russian [sourceOf Russian] Chinese [sourceOf Chinese] \
        dictionary [readBytes /usr/share/dict/american-english] \
        code [readBytes {*}[lsort [glob /usr/lib/python3.*/*.py]]] \
        Turkish [regsub -all -line {/.*$} [readBytes /usr/share/hunspell/tr_TR.dic] ""]] {
        # This drops the lines between sayings, and the codes that colour the Chinese ones.
        writeBytes $name [regsub -all -line {^%$|\x1B\[[0-9;]*m} $bytes ""]
    }
    inNode samples $::disguises::folder
}

# Fills a table with the lines of a file that are not blank.
proc disguises::fill {table name} {
    set bytes [readBytes $::disguises::folder/$name]
    db eval "DROP TABLE IF EXISTS $table;
             CREATE TABLE $table AS SELECT value AS body FROM kmp_split(CAST(@bytes AS TEXT), char(10)) WHERE trim(value) <> ''"
}

proc disguises::flags {options {text body}} {
    return "kmp_contains_any($text, (SELECT kmp_set(body) FROM blocked), '$options')"
}

# How many rows obscenity flags, and its time in milliseconds.
proc disguises::byObscenity {list} {
    writeBytes rows [db onecolumn {SELECT CAST(group_concat(replace(body, char(10), ' '), char(10)) AS BLOB) FROM rows}]
    inNode obscenity $::disguises::folder/list-$list $::disguises::folder/rows
}

# Records the number of rows, and how many of them each contestant flags. obscenity is made for
# English, and would take minutes with the long list.
proc disguises::countFlagged {section name list} {
    puts stderr "$section: $name"
    record $section $name lines [db onecolumn {SELECT count(*) FROM rows}]
    foreach {contestant options} {kmp disguised forum "disguised endings names" "loose word" "loose word" nopunct "loose word nopunct"} {
        record $section $name $contestant [db onecolumn "SELECT sum([flags $options]) FROM rows"]
    }
    if {$list eq "en" && [dict exists [keptContestants {obscenity {}}] obscenity]} {
        record $section $name obscenity [lindex [byObscenity $list] 0]
    }
}

proc disguises::showMisses {sql} {
    if {[setting BENCH_MISSES] ne ""} {puts stderr "  [join [db eval "$sql LIMIT 60"] { | }]"}
}

proc disguises::measureRates {} {
    foreach {file label _} $::disguises::kinds {
        if {![isWanted "Disguises, caught, $file"]} continue
        set list [expr {$file eq "unlisted" ? "long" : "en"}]
        fill blocked list-$list
        fill rows $file
        countFlagged "Disguises caught" $label $list
        showMisses "SELECT body FROM rows WHERE NOT [flags disguised] ORDER BY rowid % 20"
    }
    foreach {file list label} $::disguises::cleanTexts {
        if {![isWanted "Disguises, false hits, $file, $list"]} continue
        fill blocked list-$list
        fill rows $file
        db eval "DELETE FROM rows WHERE [flags {loose word}] OR [flags {loose word} {replace(body, '_', ' ')}]"
        countFlagged "False hits" $label $list
        showMisses "SELECT matched || ' for ' || keyword || ' in ' || substr(body, max(1, position - 8), length + 16)
                    FROM rows, kmp_matches_any(body, (SELECT kmp_set(body) FROM blocked), 'disguised')"
    }
}

proc disguises::raceOnRows {name list} {
    fill blocked list-$list
    race disguised $name [list kmp [total [flags disguised]] "loose word" [total [flags {loose word}]] \
        "all options" [total [flags {disguised endings names wildcards}]]] * baseline
}

# Each row is a line of the text, or about 2 KB of its lines. The time includes compiling the list, and
# all rows are read to their end, because those that have a match are left out.
proc disguises::measureTimes {} {
    foreach {file list} {English en English long Russian ru Chinese zh} {
        foreach {shape group} {lines rowid "2 KB" {sum(length(CAST(body AS BLOB))) OVER (ORDER BY rowid) / 2000}} {
            set name "Disguises, time, $file, $shape, [expr {$list eq "long" ? "10,000 keywords" : "a published list"}]"
            if {![isWanted $name]} continue
            fill blocked list-$list
            fill clean $file
            db eval "DELETE FROM clean WHERE [flags {disguised endings names wildcards}];
                     DROP TABLE IF EXISTS rows;
                     CREATE TABLE rows AS SELECT body
                     FROM (VALUES (1), (2), (3), (4), (5)) CROSS JOIN
                          (SELECT group_concat(body, char(10)) AS body FROM (SELECT body, $group AS part FROM clean) GROUP BY part)"
            raceOnRows $name $list
            if {$list eq "en"} {record disguised $name obscenity [lindex [byObscenity $list] 1]}
        }
    }
    foreach {list size} {en "a published list" long "10,000 keywords"} {
        if {![isWanted [set name "Disguises, time, starred words, $size"]]} continue
        fill clean unlisted
        db eval {DROP TABLE IF EXISTS rows; CREATE TABLE rows AS SELECT body FROM clean, (SELECT 1 FROM clean LIMIT 20)}
        raceOnRows $name $list
    }
}

proc disguises::measure {} {
    if {![mayBeWanted Disguises]} return
    if {[catch writeFiles problem]} {
        puts stderr $problem
        lappend ::skipped "the texts or the npm packages for disguises"
        return
    }
    measureRates
    measureTimes
    db eval {DROP TABLE IF EXISTS blocked; DROP TABLE IF EXISTS clean}
}

# A contestant's share of a case's lines, in parts of `whole`, or "" if it did not run.
proc disguises::share {figures contestant whole} {
    if {[dict exists $figures $contestant]} {expr {1.0 * $whole * [dict get $figures $contestant] / [dict get $figures lines]}}
}

proc disguises::shareRow {label figures contestants whole} {
    list $label [withCommas [dict get $figures lines]] {*}[lmap contestant $contestants {
        expr {[set part [share $figures $contestant $whole]] eq "" ? "–" : [format %.1f $part]}
    }]
}

proc page::disguises {} {
    table {"Percent caught" Lines `disguised` "With `endings names`" "`loose word`" "With `nopunct`" obscenity Target Met} \
        [lmap {_ label least} $::disguises::kinds {
            if {![dict exists $::results "Disguises caught" $label]} continue
            set figures [dict get $::results "Disguises caught" $label]
            set isMet [verdict [expr {[disguises::share $figures kmp 100] >= $least}]]
            list {*}[disguises::shareRow $label $figures {kmp forum "loose word" nopunct obscenity} 100] \
                {*}[expr {$least eq "" ? "– –" : [list $least $isMet]}]
        }]
}

proc page::falseHits {} {
    set cases [casesOf "False hits" *]
    foreach {_ list label} $::disguises::cleanTexts {
        if {$list ne "en" || ![dict exists $cases $label]} continue
        dict for {contestant count} [dict get $cases $label] {dict incr sum $contestant $count}
    }
    if {[info exists sum]} {dict set cases "All with the English list" $sum}
    table [list "False hits in 100,000 lines" Lines `disguised` "`loose word nopunct`" obscenity "At most $::disguises::mostFalseHits"] \
        [lmap {label figures} $cases {
            list {*}[disguises::shareRow $label $figures {kmp nopunct obscenity} 100000] \
                [verdict [expr {[disguises::share $figures kmp 100000] <= $::disguises::mostFalseHits}]]
        }]
}

proc page::disguisedTimes {} {
    table {"Time of `disguised`, over that of" "`loose word`" obscenity "Itself with `endings names wildcards`"} [lmap name [dict keys [casesOf disguised *]] {
        list [string map {"Disguises, time, " ""} $name] {*}[lmap rival {"loose word" obscenity "all options"} {
            figure [summarize worst [ratios disguised [list $name] [list $rival]]]
        }]
    }]
}
