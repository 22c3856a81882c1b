// The oracle's tables need more memory to start with.
Module["wasmMemory"] = new WebAssembly.Memory({ initial: 2048, maximum: 32768 });
