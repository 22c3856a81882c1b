# The cases of the WebAssembly build. They run in Node, so wasm.js times them, and this records them.

proc raceWebAssembly {} {
    if {![isWanted WebAssembly]} return
    if {![file isdirectory wasm] || ![file exists /usr/share/dictd/gcide.dict.dz]} {
        lappend ::skipped "the WebAssembly build or its text"
        return
    }
    puts stderr WebAssembly
    foreach line [split [exec node $::here/wasm.js wasm $::textSize $::mostRows $::rounds 2>@stderr] \n] {
        record WebAssembly {*}[split $line \t]
    }
}
