// SQLite's JavaScript expects the memory in Module.wasmMemory, which Emscripten 3.1.6 leaves unset.
Module["wasmMemory"] = Module["wasmMemory"] || new WebAssembly.Memory({ initial: 256, maximum: 32768 });
