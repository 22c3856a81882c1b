# Random choices for the tests of this folder. Each test seeds Tcl's generator itself.

proc randomBelow {limit} {
    expr {int(rand() * $limit)}
}

proc anyOf {choices} {
    lindex $choices [randomBelow [llength $choices]]
}

# The first few complaints of a script that is run again and again. It returns nothing if all is well.
proc complaints {count script} {
    expr {srand(1)}
    set found {}
    for {set done 0} {$done < $count && [llength $found] < 3} {incr done} {
        if {[set complaint [apply [list {} $script]]] ne ""} {lappend found \n$complaint}
    }
    return $found
}
