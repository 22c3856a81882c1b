// SQLite's JavaScript looks for the memory here, where Emscripten 3.1.6 does not put its own.
Module["wasmMemory"] = Module["wasmMemory"] || new WebAssembly.Memory({ initial: 256, maximum: 32768 });
