# The README's chart, as SVG: the time of each contestant in a few cases, to one scale a case.

# The section and the name of each case that is drawn, and its title.
set charted {
    "One pattern" "English, 2 KB, rare" "A rare pattern in English"
    "One pattern" "Russian, 2 KB, rare" "A rare pattern in Russian"
    "One pattern" "DNA, 2 KB, rare" "16 letters in DNA"
    "One pattern" "English, 2 KB, one byte" "Counting one byte"
    "nocase" "Russian, 2 KB, nocase, rare" "Ignoring case in Russian"
    "Keyword lists" "English, 2 KB, count 1000 words" "Counting 1,000 keywords"
}

proc svgText {x y text {attributes ""}} {
    return "<text x=\"$x\" y=\"$y\"$attributes>$text</text>"
}

proc panel {x y title times} {
    set shown [dict filter $times key kmp StringZilla Hyperscan memmem instr LIKE replace]
    set slowest [tcl::mathfunc::max {*}[dict values $shown]]
    set parts [list [svgText $x $y $title { font-weight="bold"}]]
    foreach {name time} [lsort -stride 2 -index 1 -real $shown] {
        incr y 18
        set width [expr {round(210 * $time / $slowest)}]
        set colour [expr {$name eq "kmp" ? "#0969da" : "#afb8c1"}]
        lappend parts [svgText $x $y $name] \
            "<rect x=\"[expr {$x + 80}]\" y=\"[expr {$y - 11}]\" width=\"$width\" height=\"13\"\
                fill=\"$colour\"/>" [svgText [expr {$x + 86 + $width}] $y [format %.1f $time]]
    }
    join $parts \n
}

proc chart {} {
    set parts [list [svgText 16 24 "Milliseconds for [expr {$::textSize / 1000000}] MB in rows of 2 KB; shorter is better"]]
    set panelHeight 142
    set index 0
    foreach {section name title} $::charted {
        if {![dict exists $::results $section $name]} continue
        lappend parts [panel [expr {16 + $index % 2 * 370}] [expr {56 + $index / 2 * $panelHeight}] $title \
            [dict get $::results $section $name]]
        incr index
    }
    set height [expr {40 + ($index + 1) / 2 * $panelHeight}]
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"750\" height=\"$height\"\
        font-family=\"sans-serif\" font-size=\"12\" fill=\"#1f2328\">
<rect width=\"750\" height=\"$height\" fill=\"#fff\"/>
[join $parts \n]
</svg>"
}
