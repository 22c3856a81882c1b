# Meilisearch as a peer: a server of the benchmark's own, on the loopback address. For example:
#
#   meilisearch::with {
#       meilisearch::fill notes {title body}
#       set ids [meilisearch::search notes "green tea"]
#   }
#
# The server is another process, so `milliseconds` does not count its time. JSON is made and read by `db`.
# Fetches: conda meilisearch 1.5.1
package require http

namespace eval meilisearch {
    variable program [setting MEILISEARCH $::here/../downloads/conda-meilisearch/bin/meilisearch]
    # While the server runs: its process, its port, and the folder that has its data and its log.
    variable process
    variable port
    variable folder
}

# Runs a script while a new, empty server runs, and returns 1. Returns 0 at once if BENCH_ONLY leaves
# Meilisearch out, or if it is not installed, which the report then says.
proc meilisearch::with {script} {
    variable program
    if {[keptContestants {Meilisearch {}}] eq ""} {return 0}
    if {![file executable $program]} {
        lappend ::skipped Meilisearch
        return 0
    }
    start
    try {
        awaitStart
        uplevel 1 $script
    } finally stop
    return 1
}

proc meilisearch::freePort {} {
    set listener [socket -server {} -myaddr 127.0.0.1 0]
    try {lindex [fconfigure $listener -sockname] 2} finally {close $listener}
}

proc meilisearch::start {} {
    variable program
    variable port [freePort]
    variable folder [file normalize bench/meilisearch-[pid]]
    file delete -force $folder
    file mkdir $folder
    # The empty environment keeps the user's own MEILI_ settings away from this server.
    variable process [exec env -i $program --no-analytics --http-addr 127.0.0.1:$port --log-level WARN \
        --db-path $folder/data --dump-dir $folder/dumps --http-payload-size-limit 2GB >& $folder/log &]
}

proc meilisearch::isRunning {} {
    variable process
    # Each exec first collects the children that have ended, so an ended server is seen as gone.
    expr {![catch {exec sh -c "kill -0 $process"}]}
}

proc meilisearch::awaitStart {} {
    variable folder
    for {set tries 0} {$tries < 600 && [isRunning]} {incr tries} {
        if {![catch {request GET /health}]} return
        after 100
    }
    error "Meilisearch did not start: [readBytes $folder/log]"
}

# The data is thrown away, so the server need not finish its work.
proc meilisearch::stop {} {
    variable process
    variable folder
    if {[isRunning]} {exec sh -c "kill -KILL $process"}
    for {set tries 0} {$tries < 100 && [isRunning]} {incr tries} {after 50}
    file delete -force $folder
}

# The JSON of the answer to a request. The body is JSON too, as bytes of UTF-8.
proc meilisearch::request {method path {body ""}} {
    variable port
    set sending [expr {$method eq "GET" ? "" : [list -type application/json -query $body]}]
    set token [http::geturl http://127.0.0.1:$port$path -method $method -binary 1 -timeout 600000 {*}$sending]
    try {
        set answer [encoding convertfrom utf-8 [http::data $token]]
        if {[http::ncode $token] ni {200 202}} {error "Meilisearch: $method $path: [http::status $token] $answer"}
        return $answer
    } finally {http::cleanup $token}
}

proc meilisearch::field {json path} {
    db onecolumn {SELECT json_extract($json, $path)}
}

# Sends a request that the server queues as a task, and waits until that is done.
proc meilisearch::perform {method path body} {
    set task [field [request $method $path $body] {$.taskUid}]
    while {[set status [field [set answer [request GET /tasks/$task]] {$.status}]] in {enqueued processing}} {after 50}
    if {$status ne "succeeded"} {error "Meilisearch: $method $path: $answer"}
}

# Copies these columns of a table of `db` into an index of the table's name, with the rowid as the key. An
# earlier column weighs more, and all other settings are the defaults. Returns the milliseconds of wall time.
proc meilisearch::fill {table columns} {
    set pairs [join [lmap column $columns {string cat "'$column', $column"}] ", "]
    set documents [db onecolumn "SELECT CAST(json_group_array(json_object('id', rowid, $pairs)) AS BLOB) FROM $table"]
    # Meilisearch refuses invalid UTF-8, of which dict-gcide has a few bytes. This reads them as Latin-1.
    set documents [encoding convertto utf-8 [encoding convertfrom utf-8 $documents]]
    perform PUT /indexes/$table/settings/searchable-attributes "\[\"[join $columns {","}]\"\]"
    set start [clock milliseconds]
    perform POST /indexes/$table/documents?primaryKey=id $documents
    expr {[clock milliseconds] - $start}
}

# The whole answer to a search, as JSON. It also has `processingTimeMs` and `estimatedTotalHits`.
proc meilisearch::answer {table typed {limit 10}} {
    request POST /indexes/$table/search [db onecolumn {
        SELECT CAST(json_object('q', CAST($typed AS TEXT), 'limit', $limit + 0, 'attributesToRetrieve', json_array('id')) AS BLOB)
    }]
}

# The rowids of the best hits, the best first.
proc meilisearch::search {table typed {limit 10}} {
    set answer [answer $table $typed $limit]
    db eval {SELECT json_extract(value, '$.id') FROM json_each($answer, '$.hits')}
}

# The megabytes that all its indexes take on disk.
proc meilisearch::megabytes {} {
    variable folder
    expr {[lindex [exec du -sk $folder/data/indexes] 0] * 1024 / 1e6}
}
