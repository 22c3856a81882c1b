# The cases of scale: the time and the memory that kmp alone takes for very large inputs.

# Records the time of one query and the most memory that it adds, and checks its answer.
proc weigh {name sql expected} {
    if {![isWanted $name]} return
    puts stderr "Scale: $name"
    set memory [peakMegabytes {set time [milliseconds {set answer [db onecolumn $sql]}]}]
    if {$answer ne $expected} {error "$name: kmp answers $answer, not $expected"}
    record Scale $name kmp $time
    record "Scale, peak MB" $name kmp $memory
}

proc weighLargeInputs {} {
    if {![mayBeWanted Scale]} return
    expr {srand(4)}
    db eval {DROP TABLE IF EXISTS words; CREATE TABLE words(word); BEGIN}
    for {set i 0} {$i < 1000000} {incr i} {
        set word [binary format c* [lmap _ [lrepeat 10 0] {expr {97 + int(rand() * 26)}}]]
        db eval {INSERT INTO words VALUES (CAST(@word AS TEXT))}
    }
    db eval COMMIT
    weigh "Scale, compiling 1,000,000 keywords of 10 letters" \
        {SELECT kmp_count_any('0', (SELECT kmp_set(word) FROM words))} 0
    weigh "Scale, compiling them for a censor" \
        {SELECT kmp_censor_any('0', (SELECT kmp_set(word) FROM words))} 0
    weigh "Scale, `kmp_count_aba` of 20,000 equal letters" \
        {SELECT kmp_count_aba(repeat('a', 20000), 1)} 199970001
    weigh "Scale, `kmp_prefixes` of 1,000,000 equal letters" \
        {SELECT sum(longest_period) FROM kmp_prefixes(repeat('a', 1000000))} 499999500000
    weigh "Scale, censoring 1 MB with a nested pattern of 0.5 MB" \
        {SELECT kmp_censor(repeat('a', 999998) || 'bb', repeat('a', 499999) || 'b')} {}
    weigh "Scale, making 100 MB of text and counting with `nocase`" \
        {SELECT kmp_count(repeat('Die Straße ist lang', 5000000), 'STRASSE', 'nocase')} 5000000
    weigh "Scale, making 100 MB of text and censoring it" \
        {SELECT length(kmp_censor(repeat('the momooo is nearer', 5000000), 'moo'))} 70000000
}
