# What the tests of kmp_index share. They call the table t and its index i.
source -encoding utf-8 [file dirname [info script]]/../setup.tcl

proc state {{index i}} {
    db onecolumn {SELECT state FROM kmp_index_info($index)}
}

proc command {command {index i}} {
    db eval "INSERT INTO $index ($index) VALUES ('$command')"
}

# How many tens of SQLite's instructions a query takes, those of the index's own statements included.
# It is run twice, since only the first search of a connection looks at the schema.
proc effort {sql} {
    db eval $sql
    set ::steps 0
    db progress 10 {incr ::steps; expr 0}
    try {db eval $sql} finally {db progress 0 {}}
    return $::steps
}

# Opens a new database with a table t(id, a) and its index. The rows are like "row 17 of many xray",
# where the last word is the row's own.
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

# SQL for a text that is heavy enough to make the index catch up at once.
set heavyText "printf('new%70000s', '')"

# Copies a stored database to where it can be written, and returns that path.
proc writableCopy {name} {
    file copy -force $::root/tests/index/$name $::scratch
    file attributes $::scratch/$name -permissions u+w
    return $::scratch/$name
}

# The shell is no use if it refuses to run with the SQLite that the tests have loaded.
if {![info exists env(KMP_EMULATOR)]} {
    testConstraint hasShell [expr {![catch {exec sqlite3 -version} shell] && [lindex $shell 0] eq [db version]}]
}
