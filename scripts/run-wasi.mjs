// Runs a WASI program, given its file and its arguments. The program may open files.
import { readFile } from "node:fs/promises";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, preopens: { "/": "/" } });
// std names some thread functions that an old C library lacks. They answer "not supported".
const env = new Proxy({}, { get: () => () => 58 });
const imports = { ...wasi.getImportObject(), env };
const { instance } = await WebAssembly.instantiate(await readFile(args[0]), imports);
process.exitCode = wasi.start(instance);
