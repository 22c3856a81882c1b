# Times contestants against each other, and checks that they agree.

set skipped {}
set results {}
set rounds [setting BENCH_ROUNDS 7]

# The other builds that run kmp's query, as contestant -> connection.
set twins {}

proc kernel {} {
    db onecolumn {SELECT json_extract(kmp_info(), '$.kernel')}
}

# Opens `db` with the best kernel and, on the same data, one connection with AVX2 if that is another
# and one with the library that BENCH_BASELINE names.
proc connect {uri} {
    foreach connection [list db {*}[dict values $::twins]] {catch {$connection close}}
    set best [setting KMP_KERNEL]
    foreach {contestant connection kernel library} [list kmp db $best ./kmp \
            "kmp AVX2" avx2 avx2 ./kmp baseline baseline $best [setting BENCH_BASELINE]] {
        if {$library eq "" || ($connection eq "avx2" && [kernel] eq "avx2")} continue
        sqlite3 $connection $uri -uri 1
        $connection enable_load_extension 1
        set ::env(KMP_KERNEL) $kernel
        # By name: the default entry point of 0.1.0 would call into the copy that was loaded first.
        if {[catch {$connection eval {SELECT load_extension($library, 'sqlite3_kmp_init')}} problem]} {
            if {$connection ne "avx2"} {error $problem}
        } elseif {$connection ne "db"} {
            dict set ::twins $contestant $connection
        }
    }
    set ::env(KMP_KERNEL) $best
    db eval {SELECT load_extension('./.libs/kit'), load_extension('./bench/libc')}
    foreach peer {Hyperscan StringZilla ICU} {
        set path ./bench/[string tolower $peer]
        if {[catch {db eval {SELECT load_extension($path)}}]} {lappend ::skipped $peer}
    }
}

# The CPU time that a script takes.
proc milliseconds {script} {
    set start [db onecolumn {SELECT cpu_milliseconds()}]
    uplevel 1 $script
    expr {[db onecolumn {SELECT cpu_milliseconds()}] - $start}
}

proc isWanted {name} {
    foreach pattern $::wanted {
        if {[string match $pattern $name]} {return 1}
    }
    return 0
}

# False if no name that begins like this can be wanted.
proc mayBeWanted {prefix} {
    foreach pattern $::wanted {
        set fixed [lindex [split $pattern *] 0]
        if {[string match $fixed* $prefix] || [string match $prefix* $fixed]} {return 1}
    }
    return 0
}

# Takes contestants as name -> SQL, and records the best time of each, in ms. They run in turn,
# round after round, so that a slow spell of the machine falls on all. The twins run kmp's query.
# Answers must equal kmp's, except those of the contestants in `unchecked`, which may be *.
proc race {section name contestants {unchecked floor}} {
    if {![isWanted $name]} return
    puts stderr "$section: $name"
    foreach twin [dict keys $::twins] {dict set contestants $twin [dict get $contestants kmp]}
    set contestants [dict filter $contestants key kmp {*}[setting BENCH_ONLY *]]
    set times {}
    for {set round 0} {$round < $::rounds} {incr round} {
        dict for {contestant sql} $contestants {
            # Far behind is far behind: one more run of that says nothing new.
            if {$round >= 2 && [dict get $times $contestant] > 100 + [dict get $times kmp]} continue
            set connection [expr {[dict exists $::twins $contestant] ? [dict get $::twins $contestant] : "db"}]
            if {[catch {set time [milliseconds {set answer [$connection onecolumn $sql]}]} problem]} {
                if {$contestant ne "baseline" && ![string match {no such function*} $problem]} {error "$contestant: $problem"}
                dict unset contestants $contestant
                continue
            }
            if {$round == 0 || $time < [dict get $times $contestant]} {
                dict set times $contestant $time
            }
            dict set answers $contestant $answer
        }
    }
    dict for {contestant answer} $answers {
        if {([dict exists $::twins $contestant] || "*" ni $unchecked && $contestant ni $unchecked) && $answer ne [dict get $answers kmp]} {
            error "$name: $contestant answers $answer, but kmp [dict get $answers kmp]"
        }
    }
    dict set ::results $section $name $times
}

# Records the time of one query and the most memory that it adds, and checks its answer.
proc weigh {name sql expected} {
    if {![isWanted $name]} return
    puts stderr "Scale: $name"
    set before [db onecolumn {SELECT memory_used(), memory_peak()}]
    set time [milliseconds {set answer [db onecolumn $sql]}]
    if {$answer ne $expected} {error "$name: kmp answers $answer, not $expected"}
    lappend ::weighed $name $time \
        [expr {([db onecolumn {SELECT memory_peak()}] - $before) / 1e6}]
}
