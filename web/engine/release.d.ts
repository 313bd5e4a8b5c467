// Where this release's files are. The build writes the module that this describes.

/** The folder of our own files. */
export const app: string;
/** The folder of Pyodide and the other libraries. */
export const library: string;
/** The bcap_core wheel. */
export const wheel: string;
/** Python is "wasm", with "snapshot" and then "later", or else with the other three. */
export const archives: Record<
  "wasm" | "snapshot" | "later" | "stdlib" | "bytecode" | "wheel",
  string
>;
/** Archives to import from: micropip, and the part of the standard library that only it needs. */
export const installer: string[];
/** The wheels to install, in order, when Python first misses the module of that name. */
export const onFirstUse: Record<string, string[]>;
/** Pyodide's lock file, without the packages that we do not serve. */
export const lockFile: import("pyodide").Lockfile;
/** The size in bytes of each of those archives and wheels, by its address. */
export const sizes: Map<string, number>;
