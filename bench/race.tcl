# Times contestants against each other, and checks that they agree.
#
# A *case* is one job, and a *contestant* is one way to do it: kmp, a *peer* such as Hyperscan, or a
# *twin*, which is another build or kernel of kmp that runs kmp's own query on its own connection.

# Section -> case -> contestant -> figure. A figure is in milliseconds unless its section says so.
set results {}
# What could not be measured, because it is not installed.
set skipped {}
# Twin -> its connection.
set twins {}
# What the tables call the baseline.
set release [setting BENCH_RELEASE baseline]
set rounds [setting BENCH_ROUNDS 5]
set memoryDatabase {file:bench?mode=memory&cache=shared}

proc kernel {} {
    db onecolumn {SELECT json_extract(kmp_info(), '$.kernel')}
}

# Opens a connection with a build of kmp, or with none, and the functions that measure.
proc openWith {connection uri library} {
    sqlite3 $connection $uri -uri 1
    $connection enable_load_extension 1
    # The entry point is named, because the default one of 0.1.0 calls into the copy loaded first.
    if {$library ne ""} {$connection eval {SELECT load_extension($library, 'sqlite3_kmp_init')}}
    $connection eval {SELECT load_extension('./.libs/kit'), load_extension('./bench/libc')}
}

# Opens `db`, which has the peers too, and the twins on the same database: the library that
# BENCH_BASELINE names, and kmp with its AVX2 kernel on a CPU that has a better one.
proc connect {uri} {
    foreach connection [list db {*}[dict values $::twins]] {catch {$connection close}}
    openWith db $uri ./kmp
    foreach peer {Hyperscan StringZilla ICU} {
        set path ./bench/[string tolower $peer]
        if {[catch {db eval {SELECT load_extension($path)}}]} {lappend ::skipped $peer}
    }
    if {[setting BENCH_BASELINE] ne ""} {
        openWith baseline $uri [setting BENCH_BASELINE]
        dict set ::twins baseline baseline
    }
    if {[string match avx512* [kernel]]} {
        set usual [setting KMP_KERNEL]
        set ::env(KMP_KERNEL) avx2
        openWith avx2 $uri ./kmp
        set ::env(KMP_KERNEL) $usual
        dict set ::twins "kmp AVX2" avx2
    }
}

proc isWanted {name} {
    foreach pattern $::wanted {
        if {[string match $pattern $name]} {return 1}
    }
    return 0
}

# False if no case whose name begins like one of these is wanted, so that its table need not be made.
proc mayBeWanted {args} {
    foreach pattern $::wanted {
        set fixed [lindex [split $pattern *] 0]
        foreach prefix $args {
            if {[string match $fixed* $prefix] || [string match $prefix* $fixed]} {return 1}
        }
    }
    return 0
}

# The same for slow cases, which run only if a pattern spells out this much of their name.
proc isNamed {prefix} {
    expr {[lsearch -glob $::wanted $prefix*] >= 0}
}

# Of a dictionary by contestant, the entries of kmp and of those that BENCH_ONLY keeps.
proc keptContestants {contestants} {
    dict filter $contestants key kmp {*}[setting BENCH_ONLY *]
}

# The same for measures of quality, in which kmp races under the names of its options too.
proc availableOf {contestants} {
    if {![dict exists $::twins baseline]} {dict unset contestants baseline}
    dict filter $contestants script {name _} {expr {$name in {fuzzy smart} || [keptContestants [list $name {}]] ne ""}}
}

# With BENCH_MISSES, lists the keys of a dictionary that have the greatest figures.
proc showGreatest {what figures} {
    if {[setting BENCH_MISSES] eq ""} return
    puts stderr "  The greatest $what:"
    foreach {key value} [lrange [lsort -stride 2 -index 1 -real -decreasing $figures] 0 29] {puts stderr "    [figure $value] $key"}
}

# The CPU time that a script takes.
proc milliseconds {script} {
    set start [db onecolumn {SELECT cpu_milliseconds()}]
    uplevel 1 $script
    expr {[db onecolumn {SELECT cpu_milliseconds()}] - $start}
}

# The most megabytes that SQLite's allocator, which kmp uses too, has added while a script runs.
proc peakMegabytes {script} {
    set before [db onecolumn {SELECT memory_used(), memory_peak()}]
    uplevel 1 $script
    expr {([db onecolumn {SELECT memory_peak()}] - $before) / 1e6}
}

proc record {section name contestant figure} {
    dict set ::results $section $name $contestant $figure
}

# Takes contestant -> {connection SQL}, records the best time of each, and returns their answers.
# They run in turn, round after round, so that a slow spell of the machine falls on all of them.
# Before each run, its connection runs the SQL `untimed`.
proc timeInTurn {section name runs rounds {untimed ""}} {
    puts stderr "$section: $name"
    for {set round 0} {$round < $rounds} {incr round} {
        dict for {contestant run} $runs {
            # More rounds would say nothing new of a long run, or of one that is far behind.
            if {$round >= 2 && $best($contestant) > min(300, 3 * $best(kmp) + 20)} continue
            lassign $run connection sql
            # A quick query is repeated, or its time would depend on the state in which the
            # contestant before it left the CPU and its caches.
            for {set spent 0} {$spent < 4} {set spent [expr {$spent + $time}]} {
                $connection eval $untimed
                set time [milliseconds {dict set answers $contestant [$connection eval $sql]}]
                if {![info exists best($contestant)] || $time < $best($contestant)} {set best($contestant) $time}
            }
        }
    }
    foreach contestant [dict keys $runs] {record $section $name $contestant $best($contestant)}
    return $answers
}

# Fails if one of these contestants ran and did not give kmp's answer.
proc checkAnswers {name answers contestants} {
    foreach contestant $contestants {
        if {[dict exists $answers $contestant] && [dict get $answers $contestant] ne [dict get $answers kmp]} {
            error "$name: $contestant answers [dict get $answers $contestant], but kmp [dict get $answers kmp]"
        }
    }
}

# False if the query calls a function of a peer that is not installed.
proc hasFunctions {sql} {
    expr {![catch {db eval "EXPLAIN $sql"} problem] || ![string match {no such function*} $problem]}
}

# Races the queries, which are given as contestant -> SQL, and the twins. Each must give kmp's
# answer, except the contestants in `unchecked`, which do another job; * stands for all but the twins.
# The twins in `absent` do not run.
proc race {section name queries {unchecked floor} {absent {}}} {
    if {![isWanted $name]} return
    dict for {contestant sql} $queries {
        if {$contestant eq "kmp" || [hasFunctions $sql]} {dict set runs $contestant [list db $sql]}
    }
    dict for {twin connection} [dict remove $::twins {*}$absent] {
        dict set runs $twin [list $connection [dict get $queries kmp]]
    }
    set answers [timeInTurn $section $name [keptContestants $runs] $::rounds]
    if {$unchecked eq "*"} {set unchecked [dict keys $queries]}
    checkAnswers $name $answers [dict keys [dict remove $answers {*}$unchecked]]
}
