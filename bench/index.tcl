# kmp_index beside a scan and FTS5's trigram index. Each has the table to itself, one after another.

# Contestant -> what makes it, and the FROM and WHERE that find $term.
set indexes {
    kmp {{CREATE VIRTUAL TABLE x USING kmp_index(docs, body)} {x($term, 'nocase')}}
    scan {{} {docs WHERE kmp_contains(body, $term, 'nocase')}}
    FTS5 {{CREATE VIRTUAL TABLE x USING fts5(body, tokenize=trigram);
           INSERT INTO x(rowid, body) SELECT rowid, body FROM docs}
          {x WHERE x MATCH '"' || $term || '"'}}
    "FTS5 detail=none" {{CREATE VIRTUAL TABLE x USING fts5(body, tokenize=trigram, detail=none, content=docs);
                         INSERT INTO x(x) VALUES ('rebuild')}
                        {x WHERE body LIKE '%' || $term || '%'}}
}

set ftsTriggers {
    CREATE TRIGGER added AFTER INSERT ON docs BEGIN INSERT INTO x(rowid, body) VALUES (new.rowid, new.body); END;
    CREATE TRIGGER changing BEFORE UPDATE ON docs BEGIN DELETE FROM x WHERE rowid = old.rowid; END;
    CREATE TRIGGER changed AFTER UPDATE ON docs BEGIN INSERT INTO x(rowid, body) VALUES (new.rowid, new.body); END
}

proc record {name contestant figure} {
    dict set ::results Index $name $contestant $figure
}

# The median over the terms of the best of three runs. The scan's answers are the check on kmp's.
proc timeSearches {name contestant sql terms} {
    set times [lsort -real [lmap term $terms {
        tcl::mathfunc::min {*}[lmap _ [lrepeat [expr {$contestant eq "scan" ? 1 : 3}] {}] {
            milliseconds {set ::answers($name,$term,$contestant) [db eval $sql]}
        }]
    }]]
    foreach term $terms {
        if {$contestant eq "scan" && $::answers($name,$term,scan) ne $::answers($name,$term,kmp)} {
            error "$name: the index and the scan differ on $term"
        }
    }
    record $name $contestant [lindex $times [expr {[llength $times] / 2}]]
}

# In one transaction, which is undone. The time of a write, catching up at the end included.
proc timeWrites {name contestant sql} {
    set count 3000
    set rows [db onecolumn {SELECT max(rowid) FROM docs}]
    expr {srand(5)}
    db eval BEGIN
    if {$contestant ne "kmp"} {db eval $::ftsTriggers}
    record $name $contestant [expr {[milliseconds {
        for {set i 0} {$i < $count} {incr i} {
            lassign [lmap _ {1 2} {expr {1 + int(rand() * $rows)}}] source target
            db eval $sql
        }
        if {$contestant eq "kmp"} {db eval {INSERT INTO x(x) VALUES ('refresh')}}
    }] / $count}]
    db eval ROLLBACK
}

proc usedBytes {} {
    db onecolumn {SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size}
}

# `terms` is kind -> terms, and `newKey` the SQL for the key of a new row.
proc raceIndex {prefix terms newKey} {
    puts stderr "Index: $prefix"
    set textBytes [db onecolumn {SELECT sum(length(CAST(body AS BLOB))) FROM docs}]
    dict for {contestant statements} [dict filter $::indexes key kmp scan {*}[setting BENCH_ONLY *]] {
        lassign $statements create from
        set before [usedBytes]
        if {$create ne ""} {
            record "$prefix, building" $contestant [milliseconds {db eval $create}]
            record "$prefix, size over the text's (not ms)" $contestant [expr {double([usedBytes] - $before) / $textBytes}]
        }
        dict for {kind words} $terms {
            # FTS5 finds nothing for fewer than three characters.
            if {[string match FTS5* $contestant] && [string length [lindex $words 0]] < 3} continue
            timeSearches "$prefix, $kind" $contestant "SELECT count(*) FROM $from" $words
        }
        foreach order [expr {[string match FTS5* $contestant] ? "" : "ASC DESC"}] {
            timeSearches "$prefix, first 20 $order" $contestant "SELECT id FROM $from ORDER BY id $order LIMIT 20" [dict get $terms common]
        }
        if {$create eq ""} continue
        timeWrites "$prefix, an insert" $contestant "INSERT INTO docs SELECT $newKey, body FROM docs WHERE rowid = \$source"
        timeWrites "$prefix, a scattered update" $contestant \
            {UPDATE docs SET body = (SELECT body FROM docs WHERE rowid = $source) WHERE rowid = $target}
        db eval {DROP TABLE x}
    }
}

# Words of the text by how many rows of the small table hold them. Texts other than English repeat.
proc indexTerms {textName name} {
    upvar $textName text
    expr {srand([setting BENCH_SEED 3])}
    set counts [concat {*}[lmap word [randomWords text $name 150] {
        list $word [occurrences text [encoding convertto utf-8 $word]]
    }]]
    set sorted [dict keys [lsort -stride 2 -index 1 -integer $counts]]
    set long [lsearch -all -inline $sorted ???*]
    set terms [list "rare word" [lrange $long 0 14] "word with many hits" [lrange $long end-14 end-8] \
        common [expr {$name eq "English" ? "Webster" : "的"}]]
    if {$name eq "Chinese"} {lappend terms "two characters" [lrange [lsearch -all -inline $sorted ??] 0 6]}
    return $terms
}

proc fillDocs {textName shape copies keyType key} {
    upvar $textName text
    if {$shape eq "paragraphs"} {
        set rows {SELECT value AS body FROM kmp_split(CAST(@text AS TEXT), char(10, 10))}
    } else {
        fillRows text [dict get {"40 B" 40 "2 KB" 2000} $shape]
        set rows {SELECT body FROM rows}
    }
    db eval "DROP TABLE IF EXISTS docs; CREATE TABLE docs(id $keyType PRIMARY KEY, body)"
    for {set i 0} {$i < $copies} {incr i} {db eval "INSERT INTO docs SELECT $key, body FROM ($rows)"}
    db eval {DROP TABLE IF EXISTS rows}
}

proc raceIndexes {} {
    if {![mayBeWanted Index]} return
    lassign [list 1 35000000 $::textSize] ::isText ::textSize usualSize
    foreach {name shapes} {English {paragraphs "2 KB" UUIDs} Chinese {"40 B" "2 KB"}} {
        if {[string length [set text [textOf $name]]] == 0} continue
        set terms [indexTerms text $name]
        foreach {place uri copies} {memory {file:index?mode=memory&cache=shared} 1 file file:bench/index.db 10} {
            foreach shape $shapes {
                set prefix "Index, $place, $name, $shape"
                if {![isWanted $prefix]} continue
                connect $uri
                db eval {PRAGMA synchronous = OFF; PRAGMA cache_size = -64000}
                set key [expr {$shape eq "UUIDs" ? "lower(hex(randomblob(16)))" : "NULL"}]
                fillDocs text [string map {UUIDs paragraphs} $shape] $copies [expr {$shape eq "UUIDs" ? "TEXT" : "INTEGER"}] $key
                raceIndex $prefix [expr {$shape eq "UUIDs" ? [dict filter $terms key rare* common] : $terms}] $key
                connect {file:bench?mode=memory&cache=shared}
                file delete bench/index.db
            }
        }
    }
    set ::textSize $usualSize
}
