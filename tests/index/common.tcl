# What the tests of kmp_index share.
source -encoding utf-8 [file dirname [info script]]/../setup.tcl

proc state {{index i}} {
    db onecolumn {SELECT state FROM kmp_index_info($index)}
}

proc command {command {index i}} {
    db eval "INSERT INTO $index ($index) VALUES ('$command')"
}

# How many instructions of SQLite a query takes, those of the index's own statements included.
proc effort {sql} {
    set ::steps 0
    db progress 10 {incr ::steps; expr 0}
    try {db eval $sql} finally {db progress 0 {}}
    return $::steps
}

# A table t(id, a) of rows like "row 17 of many", each with a word of its own such as "xbhy", and
# its index i.
proc smallIndex {{rows 2000} {settings ""}} {
    connect
    db eval [smallIndexSql $rows $settings]
}

proc smallIndexSql {rows {settings ""}} {
    return "CREATE TABLE t(id INTEGER PRIMARY KEY, a);
            INSERT INTO t SELECT i, 'row ' || i || ' of many x' || char(97 + i % 26, 97 + i / 26 % 26, 97 + i / 676)
                                    || 'y' || printf('%60s', '') FROM [numbers 1 $rows];
            CREATE VIRTUAL TABLE i USING kmp_index(t, a$settings)"
}
