# The project's targets for speed and size, and the table that says which of them a run has met.

# The contestants that do kmp's job for one pattern.
set peers {instr LIKE replace textbook memmem Hyperscan StringZilla}

# Each target is: what is measured; the section and the patterns for the names of its cases; the
# rivals, of which the best counts; how the cases' ratios are summed up; and the most that may be.
set targets [list \
    "One pattern" "One pattern" * $peers mean 1 \
    "One pattern" "One pattern" * $peers worst 1.15 \
    "A rare pattern, 30 B rows" "One pattern" {"*30 B, rare"} floor worst 1.25 \
    "A rare pattern, 2 KB rows" "One pattern" {"*2 KB, rare"} floor worst 1.25 \
    "The position of a rare pattern, English 2 KB rows" kmp_find {"English, 2*rare"} instr worst 0.25 \
    "The position of any pattern" kmp_find * instr worst 1.1 \
    "Adversarial text" Adversarial * textbook worst 1.5 \
    "`nocase`" nocase * $peers mean 1 \
    "`nocase`" nocase * $peers worst 1.2 \
    "`nocase`, a frequent short word or letter" nocase {*letter "*short word"} $peers worst 1.15 \
    "`nocase`, English 2 KB rows" nocase {"English, 2 KB*"} LIKE worst 0.333 \
    "`loose`" loose * nocase mean 2 \
    "`loose`, 2 KB rows" loose * ICU worst 0.0333 \
    "`word`, a rare pattern" word * plain worst 1.1 \
    "`query`, one term" query {"*one term*"} loose worst 1.15 \
    "`query`, three terms" query {"*three terms*"} loose worst 1.5 \
    "100 keywords, 2 KB rows" "Keyword lists" {"*2 KB* 100 words"} Hyperscan worst 1.15 \
    "Keyword lists, 2 KB rows" "Keyword lists" {"*2 KB*"} Hyperscan worst 1.25 \
    "Keyword lists, 30 B rows" "Keyword lists" {"*30 B*"} Hyperscan worst 1.25 \
    "100 keywords" "Keyword lists" {"* 100 *"} {"instr join"} worst 0.02 \
    "Lists with `nocase word`, 30 B rows" "Lists with options" {"*30 B, nocase word*"} Hyperscan worst 1.25 \
    "Lists with `nocase word`" "Lists with options" {"*nocase word*"} Hyperscan worst 1.5 \
    "Lists with `loose word`" "Lists with options" {"*loose word*"} Hyperscan worst 2.5 \
    "`kmp_replace`, 2 KB rows and more" Rewriting {"*2 KB*" "*1 MB*"} replace worst 0.5 \
    "`kmp_replace`, 30 B rows" Rewriting {"*30 B*"} replace worst 0.5 \
    "`kmp_censor`" Rewriting * kmp_replace worst 1.5 \
    "`kmp_split`" Tools * json_each worst 0.5 \
    "`kmp_lines`" Tools * kmp_split worst 1.1 \
    "Highlighting with `html`" Tools *html* plain worst 1.5 \
    "`kmp_contains_all`" Tools *contains_all* plain worst 1.3 \
    "`kmp_except`" Tools *except* plain worst 1.3 \
    "Index: size, English" "Index, MB" {"Index, English, size"} text worst 0.38 \
    "Index: size, Chinese" "Index, MB" {"*Chinese, size"} text worst 0.35 \
    "Index: size, rows of 50 KB" "Index, MB" {"*50 KB rows, size"} text worst 0.25 \
    "Index: size, UUID keys" "Index, MB" {"*UUID keys, size"} text worst 0.55 \
    "Index: size, logs full of UUIDs" "Index, MB" {"*logs, size"} text worst 0.7 \
    "Index: an ordinary word's start" "Index, searching" {"*English, ordinary word, wordstart*"} {"FTS5 words"} mean 1.25 \
    "Index: its first three letters" "Index, searching" {"*English, first three*"} {"FTS5 words"} mean 1.25 \
    "Index: a rare word's start" "Index, searching" {"*English, rare word, wordstart*"} baseline mean 1.25 \
    "Index: a rare word, anywhere" "Index, searching" {"*English, rare word, anywhere*"} scan mean 0.1 \
    "Index: an ordinary word, anywhere" "Index, searching" {"*English, ordinary word, anywhere*"} baseline mean 1.25 \
    "Index: ordinary Chinese words" "Index, searching" {"*Chinese, ordinary*"} baseline mean 1.25 \
    "Index: rare Chinese words" "Index, searching" {"*Chinese, rare*"} baseline mean 1.25 \
    "Index: `nopunct`, six letters or more" "Index, searching" {"*English, nopunct*"} scan mean 0.3 \
    "Index: `fuzzy`, a misspelt word, over a scan without it" "Index, searching" {"*English, misspelt*"} scan mean 0.4 \
    "Index: a rare word in rows of 50 KB" "Index, searching" {"*50 KB*"} scan mean 0.15 \
    "Index: a pattern that rules nothing out" "Index, searching" {"*English, nothing*"} scan mean 1.3 \
    "Index: searching with UUID keys" "Index, searching" {"*UUID keys*"} baseline mean 1.25 \
    "Index: building" "Index, writing" {*building} baseline worst 1.25 \
    "Index: inserting" "Index, writing" {*English*inserts} baseline worst 1.25 \
    "Index: scattered updates" "Index, writing" {*English*updates} baseline worst 1.25 \
    "Index: writing with UUID keys" "Index, writing" {*UUID*} baseline worst 1.25 \
    "Index: MB of memory for building" "Index, MB" {*memory*} {} worst 32 \
]

# The targets whose cases ran. `own` is kmp or its twin with AVX2, which races StringZilla's AVX2.
proc targetsTable {own} {
    table {Measured "Over that of" Statistic Met Cases Figure "At most"} [lmap {
        label section patterns rivals statistic bound
    } $::targets {
        set against [expr {$rivals eq $::peers ? "the fastest peer" : $rivals eq "" ? "–" : [lindex $rivals 0]}]
        if {$own ne "kmp"} {set rivals [string map {StringZilla {"StringZilla AVX2"}} $rivals]}
        set ratios [ratios $section $patterns $rivals $own]
        if {$ratios eq ""} continue
        set value [summarize $statistic $ratios]
        set verdict [verdict [expr {$value <= $bound}]]
        if {$value > $bound && $statistic eq "worst" && [dict size $ratios] > 1} {
            append verdict ", in [countOver $bound $ratios]"
        }
        list $label $against $statistic $verdict [dict size $ratios] [figure $value] $bound
    }] 4
}
