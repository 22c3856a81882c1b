# Xapian as a peer, in this process, through its binding for Tcl. It also provides Snowball's stemmers.
# Needs: tclxapian

# False if Xapian is not installed, which the report then says.
proc hasXapian {} {
    if {![catch {package require xapian}]} {return 1}
    lappend ::skipped Xapian
    return 0
}

# Runs a script while the SQL function xapian_best(question) of this connection gives the ids of the best ten rows.
# `rows` selects their id and text. Xapian stems the language if it can, takes the characters of Chinese, Japanese
# and Korean alone and in pairs, and ranks by its default, BM25. It keeps no positions, which OR does not use.
proc withXapian {connection rows language script} {
    if {[keptContestants {Xapian {}}] eq "" || ![hasXapian]} {return [uplevel 1 $script]}
    xapian::TermGenerator xapianTerms
    xapianTerms set_flags $xapian::TermGenerator_FLAG_CJK_NGRAM
    if {![catch {xapian::Stem xapianStemmer $language}]} {
        xapianTerms set_stemmer xapianStemmer
        xapianTerms set_stemming_strategy $xapian::TermGenerator_STEM_ALL
        xapianStemmer -delete
    }
    xapian::Document xapianDocument
    xapianTerms set_document xapianDocument
    set ::env(XAPIAN_FLUSH_THRESHOLD) 250000
    set folder bench/xapian-[pid]
    file delete -force $folder
    file mkdir $folder
    xapian::WritableDatabase xapianWritten $folder/written $xapian::DB_CREATE
    $connection eval $rows {
        xapianDocument clear_terms
        xapianTerms index_text_without_positions $text
        xapianWritten replace_document $id xapianDocument
    }
    xapianWritten commit
    xapianWritten compact $folder/compact $xapian::DBCOMPACT_NO_RENUMBER
    xapian::Database xapianIndex $folder/compact
    xapian::Enquire xapianEnquire xapianIndex
    $connection function xapian_best bestByXapian
    try {uplevel 1 $script} finally {
        foreach object {Enquire Index Written Terms Document} {xapian$object -delete}
        file delete -force $folder
    }
}

# The question is cut into terms as the rows were, and they are joined by OR.
proc bestByXapian {question} {
    xapianDocument clear_terms
    xapianTerms index_text_without_positions $question
    set terms {}
    set term [xapianDocument termlist_begin]
    for {set left [xapianDocument termlist_count]} {$left > 0} {incr left -1; $term next} {
        lappend terms {*}[lrepeat [$term get_wdf] [$term get_term]]
    }
    xapian::Query xapianQuery $xapian::Query_OP_OR $terms
    xapianEnquire set_query xapianQuery
    set best [xapianEnquire get_mset 0 10]
    set ids {}
    for {set i 0} {$i < [$best size]} {incr i} {lappend ids [$best get_docid $i]}
    foreach object [list $term $best xapianQuery] {$object -delete}
    return $ids
}
